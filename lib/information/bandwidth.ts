import type { Factors } from "./conditional.ts";
import { blockOf, type Timeline } from "./timeline.ts";

/** log₂ P(cell | input) at a row. */
export type Score = (row: number) => number;

const TUNING_POINTS = 1000;
/** The search keeps between these powers of two of the paper's bandwidth. */
const LEAST_POWER = -5;
const GREATEST_POWER = 2;
/** A step must gain this many bits, so that the search does not wander over a plateau. */
const LEAST_GAIN = 0.001;

/**
 * Scores the even blocks of time with the bandwidths that predict the odd ones best, and the other way about. No point
 * is judged by a bandwidth that it helped to choose, so the estimate stays a lower bound.
 */
export function crossValidated(scoreWith: (factors: Factors) => Score, points: Int32Array, timeline: Timeline): Score {
  const foldOf = (row: number): number => blockOf(timeline, row) % 2;
  const scores = [0, 1].map((fold) => {
    const others = points.filter((row) => foldOf(row) !== fold), stride = Math.ceil(others.length / TUNING_POINTS);
    return scoreWith(bestFactors(scoreWith, others.filter((_, i) => i % stride === 0)));
  });
  return (row) => scores[foldOf(row)](row);
}

/** Climbs from the paper's bandwidth, halving or doubling one factor at a time for as long as that helps. */
function bestFactors(scoreWith: (factors: Factors) => Score, rows: Int32Array): Factors {
  const tried = new Set<string>();
  let best: Factors = { input: 1, target: 1 }, bestMean = -Infinity;
  const improves = (factors: Factors): boolean => {
    const key = `${factors.input} ${factors.target}`;
    const allowed = Object.values(factors).every((f) => f >= 2 ** LEAST_POWER && f <= 2 ** GREATEST_POWER);
    if (!allowed || tried.has(key)) return false;
    tried.add(key);
    const score = scoreWith(factors), mean = rows.reduce((sum, row) => sum + score(row), 0) / rows.length;
    if (!(mean > bestMean + LEAST_GAIN)) return false;
    [best, bestMean] = [factors, mean];
    return true;
  };
  for (let moved = improves(best); moved;) {
    moved = false;
    for (const side of ["input", "target"] as const) {
      for (const step of [0.5, 2]) while (improves({ ...best, [side]: best[side] * step })) moved = true;
    }
  }
  return best;
}
