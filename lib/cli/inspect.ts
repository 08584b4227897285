import type { Command } from "commander";
import { inspect } from "../tracks/inspect.ts";
import { addDataFlags, type DataFlags, loadData } from "./data_flags.ts";
import { addExamples } from "./flags.ts";
import { addTableFlags, deliverTable, type TableFlags } from "./table_output.ts";

export function define(command: Command): void {
  addDataFlags(command);
  addTableFlags(command);
  addExamples(command, "inspect karts", "inspect match.csv --up y --time-unit ms", "inspect demos/ --bots");
  command.action(async (sources: string[], flags: DataFlags & TableFlags) => {
    await deliverTable(inspect(await loadData(sources, flags)), flags);
  });
}
