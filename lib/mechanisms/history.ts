import { InputError, quote } from "../runtime/errors.ts";
import type { Segment } from "../tracks/segment.ts";
import type { History } from "./mechanism.ts";

/** A segment's past as of one tick. Its columns are private, so a sender cannot reach the samples to come. */
export class SegmentHistory implements History {
  #tick = 0;
  // A field for each column, since a lookup in a list slows the replay loop by a fifth.
  readonly #x: Float64Array;
  readonly #y: Float64Array;
  readonly #z: Float64Array;
  readonly #vx: Float64Array;
  readonly #vy: Float64Array;
  readonly #vz: Float64Array;
  readonly #segment: Segment;
  readonly #tickSeconds: number;

  constructor(segment: Segment, tickSeconds: number) {
    this.#segment = segment;
    [this.#x, this.#y, this.#z] = segment.position;
    [this.#vx, this.#vy, this.#vz] = segment.velocity;
    this.#tickSeconds = tickSeconds;
  }

  /** Static, so that holding a history is not enough to move it. */
  static seek(history: SegmentHistory, tick: number): void {
    history.#tick = tick;
  }

  get tick(): number {
    return this.#tick;
  }

  position(axis: number, ticksAgo: number = 0): number {
    const column = axis === 0 ? this.#x : axis === 1 ? this.#y : axis === 2 ? this.#z : refuseAxis(axis);
    return column[ticksAgo === 0 ? this.#tick : pastTick(this.#tick, ticksAgo)];
  }

  velocity(axis: number, ticksAgo: number = 0): number {
    const column = axis === 0 ? this.#vx : axis === 1 ? this.#vy : axis === 2 ? this.#vz : refuseAxis(axis);
    return column[ticksAgo === 0 ? this.#tick : pastTick(this.#tick, ticksAgo)];
  }

  acceleration(axis: number, ticksAgo: number = 0): number {
    return (this.velocity(axis, ticksAgo) - this.velocity(axis, ticksAgo + 1)) / this.#tickSeconds;
  }

  yawRadians(ticksAgo: number = 0): number {
    return this.#segment.yawRadians[pastTick(this.#tick, ticksAgo)];
  }

  column(name: string, ticksAgo: number = 0): number {
    const { extras } = this.#segment;
    if (!Object.hasOwn(extras, name)) throw missingColumn(name, Object.keys(extras));
    return extras[name][pastTick(this.#tick, ticksAgo)];
  }
}

function refuseAxis(axis: unknown): never {
  throw new InputError(`it asks for the axis ${quote(axis)}. Give 0, 1 or 2, for x, y or z.`);
}

/** The tick that lies `ticksAgo` before `tick`, or the first. */
export function pastTick(tick: number, ticksAgo: number): number {
  if (ticksAgo < 0) throw new InputError(`ticksAgo is ${ticksAgo}, which is in the future. Give 0 or more.`);
  return ticksAgo < tick ? tick - ticksAgo : 0;
}

/** The error for asking a history for a column that it lacks. */
export function missingColumn(name: string, columns: readonly string[]): InputError {
  const known = columns.length > 0 ? `Choose from ${columns.join(", ")}` : "It has none beyond the tidy ones";
  return new InputError(`The recording has no numeric column ${quote(name)}. ${known}.`);
}
