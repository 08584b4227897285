import { InputError, quote } from "../runtime/errors.ts";

/** δ(t): an entity's error, `seconds` after its last update was sent. It must never decrease. */
export type ErrorGrowth = (seconds: number) => number;

/** What the curves of all entities share. */
export interface CurveSettings {
  readonly delaySeconds: number;
  readonly leastPerceivableError: number;
  /** The times past the last unseen error at which a curve is tabulated, ascending from 0. */
  readonly offsetsSeconds: Float64Array;
  /** The quantity that the optimum makes equal among entities, (7) or (8). It is zero while the error is unseen. */
  level(periodSeconds: number, error: number, inconsistency: number): number;
}

/** One entity's side of Theorem 2 or 3, against its period. */
export class PeriodCurve {
  /** The longest period that leaves no situation; Infinity if the error is never seen. */
  private readonly unseenSeconds: number;
  private readonly offsets: Float64Array;
  private readonly levels: Float64Array;
  private readonly inconsistencies: Float64Array;

  constructor(growth: ErrorGrowth, entity: number, settings: CurveSettings) {
    const { delaySeconds, leastPerceivableError, offsetsSeconds: offsets } = settings;
    const errorAt = (periodSeconds: number): number => {
      const error = growth(periodSeconds + delaySeconds);
      if (typeof error === "number" && error >= 0 && error < Infinity) return error;
      throw new InputError(
        `Entity ${entity}'s error after ${periodSeconds + delaySeconds} s is ${quote(error)}. Return 0 or more.`,
      );
    };
    const start = this.unseenSeconds = firstSeen(errorAt, leastPerceivableError, offsets);
    this.offsets = offsets;
    this.levels = new Float64Array(offsets.length);
    this.inconsistencies = new Float64Array(offsets.length);
    if (start === Infinity) return;
    for (let k = 0, area = 0, before = errorAt(start); k < offsets.length; k++) {
      const period = start + offsets[k], step = k > 0 ? offsets[k] - offsets[k - 1] : 0, error = errorAt(period);
      if (error < before * (1 - 1e-6) - 1e-12) throw decreasing(entity, period + delaySeconds);
      area += step * (before + 4 * errorAt(period - step / 2) + error) / 6; // Simpson's rule.
      const level = settings.level(period, error, area), highest = k > 0 ? this.levels[k - 1] : 0;
      if (!(level >= highest - 1e-6 * (highest + area))) {
        throw new InputError(
          `For entity ${entity}, the impact grows more slowly after ${period.toPrecision(3)} s than before, or is no ` +
            "number. Theorem 2 needs an impact that keeps up its pace, such as x or x².",
        );
      }
      this.levels[k] = Math.max(level, highest);
      this.inconsistencies[k] = area;
      before = error;
    }
  }

  /** The longest period whose level is no more than this; Infinity if none in the table exceeds it. */
  periodAt(level: number): number {
    const { levels, offsets } = this;
    if (level >= levels.at(-1)!) return Infinity;
    return this.unseenSeconds + interpolate(levels, offsets, level);
  }

  /** Expression (8): the inconsistency of each situation, at this period. */
  inconsistencyAt(periodSeconds: number): number {
    const past = periodSeconds - this.unseenSeconds;
    return past > 0 ? interpolate(this.offsets, this.inconsistencies, past) : 0;
  }
}

function firstSeen(errorAt: ErrorGrowth, leastPerceivableError: number, grid: Float64Array): number {
  const index = grid.findIndex((seconds) => errorAt(seconds) >= leastPerceivableError);
  if (index <= 0) return index === 0 ? 0 : Infinity;
  let low = grid[index - 1], high = grid[index];
  for (let halving = 0; halving < 40; halving++) {
    const middle = (low + high) / 2;
    if (errorAt(middle) >= leastPerceivableError) high = middle;
    else low = middle;
  }
  return high;
}

/** `to` where `from`, which never decreases, last has this value; level beyond either end. */
function interpolate(from: Float64Array, to: Float64Array, value: number): number {
  let low = 0, high = from.length - 1;
  if (value < from[low] || value >= from[high]) return to[value < from[low] ? low : high];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (from[middle] <= value) low = middle;
    else high = middle;
  }
  return to[low] + (to[high] - to[low]) * (value - from[low]) / (from[high] - from[low]);
}

function decreasing(entity: number, seconds: number): InputError {
  return new InputError(
    `Entity ${entity}'s error falls near ${seconds.toPrecision(3)} s. The theorems need one that never does: ` +
      "give its highest value so far.",
  );
}
