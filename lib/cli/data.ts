import type { Command } from "commander";
import { DOWNLOADS } from "../datasets/catalogue.ts";
import { fetchDataset, type FetchOptions, listDatasets } from "../datasets/fetch.ts";
import { addExamples, addFormatFlag, type FormatFlags, printTable } from "./flags.ts";

export function define(command: Command): void {
  const list = command.command("list", { isDefault: true }).description("Show the named datasets, and which are here.");
  addFormatFlag(list);
  list.action(async (flags: FormatFlags) => printTable(await listDatasets(), flags));
  command.command("fetch").description("Download a dataset into the cache, which RECKONLAB_CACHE may name.")
    .argument("<name>", [...DOWNLOADS.keys()].join(", "))
    .option("--mirror <url>", "a copy of the source repository, to use in its place")
    .action(async (name: string, flags: FetchOptions) => void await fetchDataset(name, flags));
  addExamples(command, "data list", "data fetch quakeworld");
}
