import type { Command } from "commander";
import { initStudy } from "../notebook/study_folder.ts";
import { addExamples } from "./flags.ts";

export function define(command: Command): void {
  command
    .argument("<folder>", "where to make it; files that are there already are kept")
    .option("--no-install", "leave npm install for later");
  addExamples(command, "init my-study");
  command.action((folder: string, { install }: { install: boolean }) => initStudy(folder, install));
}
