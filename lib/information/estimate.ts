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
