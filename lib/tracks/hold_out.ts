import { checkDataset, type Dataset, sampleCount, type Track } from "./dataset.ts";
import { makeDataset } from "./inspect.ts";
import { type Segment, sliceSegment } from "./segment.ts";

/** A dataset in two parts that share no sample. */
export interface HeldOutSplit {
  readonly training: Dataset;
  readonly heldOut: Dataset;
}

/**
 * Sets the last fifth of a dataset aside, to judge what was trained on the rest. An entity with five sessions or more
 * gives its last fifth of sessions; any other gives the last fifth of each session's samples. Both round down.
 *
 * ```ts
 * import { holdOut, inspect, loadDataset } from "reckonlab";
 * const { training, heldOut } = holdOut(await loadDataset("nexuiz"));
 * inspect(training).print();
 * inspect(heldOut).print();
 * ```
 */
export function holdOut(data: Dataset): HeldOutSplit {
  checkDataset("holdOut", data);
  const sessions = new Map<string, number>();
  for (const { entity } of data.tracks) sessions.set(entity, (sessions.get(entity) ?? 0) + 1);
  const seen = new Map<string, number>();
  const training: Track[] = [], heldOut: Track[] = [];
  for (const track of data.tracks) {
    const count = sessions.get(track.entity)!, index = seen.get(track.entity) ?? 0;
    seen.set(track.entity, index + 1);
    if (count >= 5) {
      (index < count - Math.floor(count / 5) ? training : heldOut).push(track);
    } else {
      const samples = sampleCount(track.segments), cut = samples - Math.floor(samples / 5);
      training.push(sliceTrack(track, 0, cut, data.tickSeconds));
      if (cut < samples) heldOut.push(sliceTrack(track, cut, samples, data.tickSeconds));
    }
  }
  return {
    training: makeDataset({ ...data, name: `${data.name}, training part`, tracks: training }),
    heldOut: makeDataset({ ...data, name: `${data.name}, held-out part`, tracks: heldOut }),
  };
}

function sliceTrack(track: Track, start: number, end: number, tickSeconds: number): Track {
  const segments: Segment[] = [];
  let offset = 0;
  for (const segment of track.segments) {
    const from = Math.max(0, start - offset), to = Math.min(segment.length, end - offset);
    if (from < to) segments.push(sliceSegment(segment, from, to, tickSeconds));
    offset += segment.length;
  }
  return { ...track, rows: Math.round(track.rows * (end - start) / offset), segments };
}
