/** The errors of many ticks, summarised. */
export interface ErrorSummary {
  readonly mean_error: number;
  readonly rms_error: number;
  readonly max_error: number;
}

/** Gathers errors in constant memory. */
export class ErrorTally {
  count = 0;
  private sum = 0;
  private sumOfSquares = 0;
  private highest = 0;

  add(error: number): void {
    this.count++;
    this.sum += error;
    this.sumOfSquares += error * error;
    if (error > this.highest) this.highest = error;
  }

  addMany(count: number, sum: number, sumOfSquares: number, highest: number): void {
    this.count += count;
    this.sum += sum;
    this.sumOfSquares += sumOfSquares;
    this.highest = Math.max(this.highest, highest);
  }

  summary(): ErrorSummary {
    const { count, sum, sumOfSquares, highest } = this;
    return { mean_error: sum / count, rms_error: Math.sqrt(sumOfSquares / count), max_error: highest };
  }
}
