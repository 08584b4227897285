import { checkReadOptions, type ReadOptions } from "../formats/read_options.ts";
import { readTidyCsv } from "../formats/tidy_csv.ts";
import type { Dataset } from "../tracks/dataset.ts";
import { makeDataset } from "../tracks/inspect.ts";
import { simulateArena } from "./arena.ts";
import { BUNDLED } from "./catalogue.ts";
import { expandSources } from "./sources.ts";

/** Loads a named recording, or a tidy CSV file by its path. */
export async function loadDataset(sources: string | readonly string[], options: ReadOptions = {}): Promise<Dataset> {
  checkReadOptions("loadDataset", options);
  const [file] = await expandSources(sources), [name] = [sources].flat();
  if (file === "arena") return simulateArena();
  const data = await readTidyCsv(file), entry = BUNDLED.get(name);
  return entry ? makeDataset({ ...data, name, unit: entry.unit, thresholds: entry.thresholds }) : data;
}
