import { InputError } from "../runtime/errors.ts";
import { checkDataset, type Dataset, type Track } from "./dataset.ts";
import { makeDataset } from "./inspect.ts";

/**
 * The tracks for which `keep` is true, as a dataset.
 *
 * ```ts
 * import { inspect, loadDataset, selectTracks } from "reckonlab";
 * inspect(selectTracks(await loadDataset("arena"), (track) => track.entity === "p1")).print();
 * ```
 */
export function selectTracks(data: Dataset, keep: (track: Track, index: number) => boolean): Dataset {
  checkDataset("selectTracks", data);
  const tracks = data.tracks.filter(keep);
  if (tracks.length === 0) {
    throw new InputError(`No track of ${data.name} was selected. inspect(data) lists its entities and sessions.`);
  }
  return makeDataset({ ...data, tracks });
}

/** The entities of a dataset, in order of first appearance. */
export function entitiesOf(data: Dataset): string[] {
  return [...new Set(data.tracks.map((track) => track.entity))];
}
