import { readTidyCsv } from "../formats/tidy_csv.ts";
import { packagePath } from "../runtime/package.ts";
import type { Dataset } from "../tracks/dataset.ts";
import { makeDataset } from "../tracks/inspect.ts";
import { simulateArena } from "./arena.ts";

const BUNDLED: ReadonlyMap<string, Pick<Dataset, "unit" | "thresholds">> = new Map([
  ["karts", { unit: "m", thresholds: [0.4, 0.8, 1.6, 3.2] }],
  ["nexuiz", { unit: "Quake units", thresholds: [12, 24, 48, 96] }],
]);

/** Loads a bundled recording by its name (`karts` or `nexuiz`), or a tidy CSV file by its path. */
export async function loadDataset(source: string): Promise<Dataset> {
  if (source === "arena") return simulateArena();
  const facts = BUNDLED.get(source);
  if (!facts) return await readTidyCsv(source);
  return makeDataset({ ...await readTidyCsv(packagePath(`data/${source}.csv.gz`)), ...facts, name: source });
}
