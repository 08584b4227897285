import type { Target } from "./cells.ts";
import { gather } from "./columns.ts";
import { Conditional } from "./conditional.ts";
import { BlockMeans, type Replicates, weightedSum } from "./estimate.ts";
import type { Informant, Input, Sampling } from "./estimator.ts";
import { blockOf, type Timeline } from "./timeline.ts";

/** The share of the marginal in every prediction. It bounds what one surprise can cost. */
const MARGINAL_SHARE = 0.005;

/**
 * The kernel estimate, as I = H + mean log₂ P(cell | input). Each point is judged by other stretches of time alone, so
 * a poor P can only lower the result.
 */
export function kdeInformant({ columns, kinds, reused }: Input, { timeline, points }: Sampling): Informant {
  const kindOf = kinds?.label ?? new Int32Array(timeline.length), memberOf = new Int32Array(timeline.length);
  const sizes = new Int32Array(kinds?.count ?? 1);
  for (let row = 0; row < kindOf.length; row++) memberOf[row] = sizes[kindOf[row]]++;
  const members = Array.from(sizes, (size) => new Int32Array(size));
  for (let row = 0; row < kindOf.length; row++) members[kindOf[row]][memberOf[row]] = row;
  const conditionals = members.map((rows) =>
    new Conditional(rows, columns.map((column) => gather(column, rows)), timeline, reused)
  );
  return (target) => {
    const byKind = conditionals.map((conditional) => conditional.of(target));
    return information(target, timeline, points, (row) => byKind[kindOf[row]](memberOf[row]));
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
  conditional: (row: number) => number,
): Replicates {
  const given = new BlockMeans(timeline.blocks), alone = new BlockMeans(timeline.blocks);
  let count = 0, sumA = 0, sumG = 0, sumAA = 0, sumAG = 0;
  for (const row of points) {
    if (partner[row] < 0) continue;
    const marginal = probability[cells.label[partner[row]]], found = conditional(row);
    const g = Math.log2(Number.isNaN(found) ? marginal : found + MARGINAL_SHARE * (marginal - found));
    const a = Math.log2(marginal), block = blockOf(timeline, row);
    given.add(block, g);
    alone.add(block, a);
    count++;
    sumA += a;
    sumG += g;
    sumAA += a * a;
    sumAG += a * g;
  }
  const variance = sumAA - sumA * sumA / count;
  const slope = variance > 1e-6 * count ? Math.max(0, Math.min(1, (sumAG - sumA * sumG / count) / variance)) : 0;
  return weightedSum([[1 - slope, entropy], [1, given.replicates()], [-slope, alone.replicates()]]);
}
