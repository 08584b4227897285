import type { Command } from "commander";
import { loadDataset } from "../datasets/load.ts";
import type { Dataset } from "../tracks/dataset.ts";

/** The flags that say how to read a recording. */
export type DataFlags = object;

/** Adds the DATA argument. */
export function addDataFlags(command: Command, { optional = false }: { optional?: boolean } = {}): void {
  command.argument(optional ? "[data...]" : "<data...>", "a dataset's name (karts, nexuiz) or a CSV file");
}

/** Loads what the DATA argument names. */
export async function loadData(sources: readonly string[], _flags: DataFlags): Promise<Dataset> {
  return await loadDataset(sources[0]);
}
