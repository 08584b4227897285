/**
 * A number of bits with its jackknife over blocks of time: index 0 holds the value on all the data, and index b + 1
 * the value without block b. Sums and ratios are taken index by index, so they keep their own uncertainty.
 */
export type Replicates = Float64Array;

/** Means of scores, on all the data and without each block in turn. */
export class BlockMeans {
  private readonly sums: Float64Array;
  private readonly counts: Float64Array;

  constructor(blocks: number) {
    this.sums = new Float64Array(blocks);
    this.counts = new Float64Array(blocks);
  }

  add(block: number, score: number): void {
    this.sums[block] += score;
    this.counts[block]++;
  }

  replicates(): Replicates {
    const sum = this.sums.reduce((a, b) => a + b), count = this.counts.reduce((a, b) => a + b);
    return Float64Array.of(sum / count, ...this.sums.map((own, b) => (sum - own) / (count - this.counts[b])));
  }
}

/** Σ weight × value. */
export function weightedSum(terms: readonly (readonly [weight: number, value: Replicates])[]): Replicates {
  return terms[0][1].map((_, i) => terms.reduce((sum, [weight, value]) => sum + weight * value[i], 0));
}

/** A number of bits, and its 95% confidence interval. */
export interface Estimate {
  readonly bits: number;
  readonly low: number;
  readonly high: number;
}

/** The 97.5% point of Student's t, by the Cornish-Fisher series. It is good to 0.01 from four degrees of freedom up. */
function studentQuantile(degrees: number): number {
  return 1.959964 + 2.372272 / degrees + 2.8225 / degrees ** 2 + 2.55585 / degrees ** 3 + 1.58953 / degrees ** 4;
}

/** The interval is NaN where one block holds all that there was to average. */
export function estimateOf(replicates: Replicates): Estimate {
  const [bits] = replicates, others = replicates.subarray(1), blocks = others.length;
  const mean = others.reduce((a, b) => a + b) / blocks;
  const variance = others.reduce((sum, value) => sum + (value - mean) ** 2, 0) * (blocks - 1) / blocks;
  const margin = studentQuantile(blocks - 1) * Math.sqrt(variance);
  return { bits, low: bits - margin, high: bits + margin };
}

/** The columns `name`, `name_low` and `name_high` of a result. */
export function withInterval(name: string, replicates: Replicates | undefined): Record<string, number | null> {
  const { bits, low, high } = replicates ? estimateOf(replicates) : { bits: NaN, low: NaN, high: NaN };
  const cell = (value: number): number | null => Number.isFinite(value) ? value : null;
  return { [name]: cell(bits), [`${name}_low`]: cell(low), [`${name}_high`]: cell(high) };
}

export function difference(a: Replicates, b: Replicates): Replicates {
  return a.map((value, i) => value - b[i]);
}
