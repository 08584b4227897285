import { errorFunction, quantileSorted } from "simple-statistics";
import { seededRandom } from "../runtime/random.ts";

/** A figure with its 95% confidence interval. The ends are null where the data is too little to give them. */
export interface Estimate {
  readonly value: number | null;
  readonly low: number | null;
  readonly high: number | null;
}

/** Fewer independent pieces than this give no bootstrap interval. */
export const LEAST_PIECES = 5;

const REPLICATES = 2000;

/**
 * A statistic with its interval, from resampling `count` independent pieces. `statistic` is told how many times each
 * piece was drawn. One seed draws the same pieces for every statistic, so their intervals are paired.
 *
 * The percentiles are widened as in Hesterberg, "What Teachers Should Know About the Bootstrap", for plain ones are too
 * narrow on few pieces.
 */
export function bootstrap(count: number, statistic: (draws: Float64Array) => number, seed: number): Estimate {
  const draws = new Float64Array(count).fill(1), value = statistic(draws);
  if (!Number.isFinite(value)) return { value: null, low: null, high: null };
  if (count < LEAST_PIECES) return { value, low: null, high: null };
  const random = seededRandom(seed, "bootstrap"), replicates: number[] = [];
  for (let replicate = 0; replicate < REPLICATES; replicate++) {
    draws.fill(0);
    for (let i = 0; i < count; i++) draws[random.integer(count)]++;
    replicates.push(statistic(draws));
  }
  if (!replicates.every(Number.isFinite)) return { value, low: null, high: null };
  replicates.sort((a, b) => a - b);
  const tail = 0.5 * (1 - errorFunction(Math.sqrt(count / (count - 1)) * studentT95(count - 1) / Math.SQRT2));
  return { value, low: quantileSorted(replicates, tail), high: quantileSorted(replicates, 1 - tail) };
}

/** The mean of independent repeats, such as runs from several seeds, with Student's interval. */
export function meanEstimate(values: readonly number[]): Estimate {
  const count = values.length, value = values.reduce((sum, each) => sum + each, 0) / count;
  if (count < 2) return { value: count === 0 ? null : value, low: null, high: null };
  const variance = values.reduce((sum, each) => sum + (each - value) ** 2, 0) / (count - 1);
  const reach = studentT95(count - 1) * Math.sqrt(variance / count);
  return { value, low: value - reach, high: value + reach };
}

/** The 97.5th percentile of Student's t: exact up to two degrees of freedom, then Abramowitz and Stegun's 26.7.5. */
export function studentT95(degreesOfFreedom: number): number {
  if (degreesOfFreedom === 1) return Math.tan(0.475 * Math.PI);
  if (degreesOfFreedom === 2) return 0.95 / Math.sqrt(2 * 0.975 * 0.025);
  const z = 1.959963984540054;
  const terms = [
    z,
    (z ** 3 + z) / 4,
    (5 * z ** 5 + 16 * z ** 3 + 3 * z) / 96,
    (3 * z ** 7 + 19 * z ** 5 + 17 * z ** 3 - 15 * z) / 384,
    (79 * z ** 9 + 776 * z ** 7 + 1482 * z ** 5 - 1920 * z ** 3 - 945 * z) / 92160,
  ];
  return terms.reduce((sum, term, power) => sum + term / degreesOfFreedom ** power, 0);
}
