import type { Command } from "commander";
import { inspect } from "../tracks/inspect.ts";
import { addDataFlags, type DataFlags, loadData } from "./data_flags.ts";
import { addExamples, addFormatFlag, type FormatFlags, printTable } from "./flags.ts";

export function define(command: Command): void {
  addDataFlags(command);
  addFormatFlag(command);
  addExamples(command, "inspect karts", "inspect match.csv --up y --time-unit ms", "inspect demos/ --bots");
  command.action(async (sources: string[], flags: DataFlags & FormatFlags) => {
    printTable(inspect(await loadData(sources, flags)), flags);
  });
}
