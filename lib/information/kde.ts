import { crossValidated, type Score } from "./bandwidth.ts";
import type { Target } from "./cells.ts";
import { gather } from "./columns.ts";
import { Conditional, type Factors } from "./conditional.ts";
import { BlockMeans, type Replicates, weightedSum } from "./estimate.ts";
import type { Informant, Input, Sampling } from "./estimator.ts";
import { blockOf, type Timeline } from "./timeline.ts";

/** The share of the marginal in every prediction. It bounds what one surprise can cost. */
const MARGINAL_SHARE = 0.005;

/**
 * The kernel estimate, as I = H + mean log₂ P(cell | input). Each point is judged by other stretches of time alone, so
 * a poor P can only lower the result.
 */
export function kdeInformant(
  { columns, kinds, reused }: Input,
  { timeline, points }: Sampling,
  bandwidth: number | "auto",
): Informant {
  const kindOf = kinds?.label ?? new Int32Array(timeline.length), memberOf = new Int32Array(timeline.length);
  const sizes = new Int32Array(kinds?.count ?? 1);
  for (let row = 0; row < kindOf.length; row++) memberOf[row] = sizes[kindOf[row]]++;
  const members = Array.from(sizes, (size) => new Int32Array(size));
  for (let row = 0; row < kindOf.length; row++) members[kindOf[row]][memberOf[row]] = row;
  const conditionals = members.map((rows) =>
    new Conditional(rows, columns.map((column) => gather(column, rows)), timeline, reused)
  );
  return (target) => {
    const { cells, partner, probability } = target, paired = points.filter((row) => partner[row] >= 0);
    const byKind = conditionals.map((conditional) => conditional.of(target));
    const scoreWith = (factors: Factors): Score => {
      const chosen = byKind.map((withFactors) => withFactors(factors));
      return (row) => {
        const marginal = probability[cells.label[partner[row]]], found = chosen[kindOf[row]](memberOf[row]);
        return Math.log2(Number.isNaN(found) ? marginal : found + MARGINAL_SHARE * (marginal - found));
      };
    };
    const score = bandwidth === "auto"
      ? crossValidated(scoreWith, paired, timeline)
      : scoreWith({ input: bandwidth, target: bandwidth });
    return information(target, timeline, paired, score);
  };
}

/**
 * The mean of log₂ P(cell) over all rows is known: it is −H. How far the points miss that mean tells how far they miss
 * the mean of log₂ P(cell | input), so it serves as a control variate.
 */
function information(
  { cells, partner, probability, entropy }: Target,
  timeline: Timeline,
  points: Int32Array,
  score: Score,
): Replicates {
  const given = new BlockMeans(timeline.blocks), alone = new BlockMeans(timeline.blocks);
  const count = points.length;
  let sumA = 0, sumG = 0, sumAA = 0, sumAG = 0;
  for (const row of points) {
    const g = score(row), a = Math.log2(probability[cells.label[partner[row]]]), block = blockOf(timeline, row);
    given.add(block, g);
    alone.add(block, a);
    sumA += a;
    sumG += g;
    sumAA += a * a;
    sumAG += a * g;
  }
  const variance = sumAA - sumA * sumA / count;
  const slope = variance > 1e-6 * count ? Math.max(0, Math.min(1, (sumAG - sumA * sumG / count) / variance)) : 0;
  return weightedSum([[1 - slope, entropy], [1, given.replicates()], [-slope, alone.replicates()]]);
}
