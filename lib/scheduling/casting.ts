import { type Random, seededRandom } from "../runtime/random.ts";
import type { Dataset, Track } from "../tracks/dataset.ts";
import type { Columns3, Segment } from "../tracks/segment.ts";

/** The stretch of a recording that one entity plays. */
export interface Part {
  readonly track: Track;
  readonly segment: Segment;
}

/** Hands out a dataset's segments to any number of entities. */
export interface Casting {
  /** What an entity plays at the start of a run. */
  first(): Part;
  /** What the one plays that takes an entity's place when its segment ends. */
  next(): Part;
}

/**
 * A run begins at random samples, and goes on with random whole segments. So every sample is as likely to be in play
 * as any other, at every frame, and copies of one segment are out of step.
 */
export function casting(data: Dataset, seed: number): Casting {
  const parts = data.tracks.flatMap((track) => track.segments.map((segment) => ({ track, segment })));
  const random: Random = seededRandom(seed, "casting"), starts = [0];
  for (const { segment } of parts) starts.push(starts.at(-1)! + segment.length);
  return {
    first(): Part {
      const sample = random.integer(starts.at(-1)!);
      let low = 0;
      for (let high = parts.length; high - low > 1;) {
        const middle = (low + high) >>> 1;
        if (starts[middle] <= sample) low = middle;
        else high = middle;
      }
      return { track: parts[low].track, segment: tail(parts[low].segment, sample - starts[low], data.tickSeconds) };
    },
    next: () => parts[random.integer(parts.length)],
  };
}

/** A view of a segment from one tick on. Unlike a slice it copies nothing, and begins at the entity's true velocity. */
function tail(segment: Segment, tick: number, tickSeconds: number): Segment {
  const cut = ([x, y, z]: Columns3): Columns3 => [x.subarray(tick), y.subarray(tick), z.subarray(tick)];
  return {
    ...segment,
    startSeconds: segment.startSeconds + tick * tickSeconds,
    length: segment.length - tick,
    position: cut(segment.position),
    velocity: cut(segment.velocity),
    yawRadians: segment.yawRadians.subarray(tick),
    extras: Object.fromEntries(Object.entries(segment.extras).map(([name, column]) => [name, column.subarray(tick)])),
  };
}
