import type { Distribution } from "./distribution.ts";

/** The situations of some entities. Their time-space inconsistencies are in units × seconds. */
export interface SituationSummary {
  readonly situations: number;
  readonly total: number;
  readonly sum_of_squares: number;
  readonly max: number;
}

/**
 * Tang and Zhou's section 3. A situation is a run of frames at which one entity's error is ε or more, and its
 * time-space inconsistency is the frame's length times the sum of those errors.
 */
export class Situations {
  /** The sum of all errors, seen or not. */
  errorSum = 0;
  private readonly frameSeconds: number;
  private readonly leastPerceivableError: number;
  private readonly distribution?: Distribution;
  /** The sum of the errors of each entity's present situation. */
  private readonly open: Float64Array;
  /** The four numbers of a summary, for each entity in turn. */
  private readonly sums: Float64Array;

  constructor(entities: number, frameSeconds: number, leastPerceivableError: number, distribution?: Distribution) {
    this.frameSeconds = frameSeconds;
    this.leastPerceivableError = leastPerceivableError;
    this.distribution = distribution;
    this.open = new Float64Array(entities);
    this.sums = new Float64Array(4 * entities);
  }

  /** Takes every entity's error at one frame. */
  add(errors: Float64Array): void {
    const { open, leastPerceivableError } = this;
    let errorSum = 0;
    for (let i = 0; i < open.length; i++) {
      // A product, since about half of the errors are seen, and a branch on them would often be mispredicted.
      const error = errors[i], before = open[i], after = (before + error) * +(error >= leastPerceivableError);
      if (after < before) this.close(i);
      open[i] = after;
      errorSum += error;
    }
    this.errorSum += errorSum;
  }

  /** Ends an entity's situation, if it is in one. */
  close(entity: number): void {
    const { sums } = this, inconsistency = this.frameSeconds * this.open[entity], at = 4 * entity;
    if (inconsistency === 0) return;
    this.open[entity] = 0;
    sums[at]++;
    sums[at + 1] += inconsistency;
    sums[at + 2] += inconsistency * inconsistency;
    sums[at + 3] = Math.max(sums[at + 3], inconsistency);
    this.distribution?.add(inconsistency);
  }

  /** The ended situations of the entities from `first` up to `end`: all, unless given. */
  summary(first: number = 0, end: number = this.open.length): SituationSummary {
    const summary = { situations: 0, total: 0, sum_of_squares: 0, max: 0 }, { sums } = this;
    for (let at = 4 * first; at < 4 * end; at += 4) {
      summary.situations += sums[at];
      summary.total += sums[at + 1];
      summary.sum_of_squares += sums[at + 2];
      summary.max = Math.max(summary.max, sums[at + 3]);
    }
    return summary;
  }
}
