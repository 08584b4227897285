import type { Command } from "commander";
import { replay } from "../replay/replay.ts";
import { addDataFlags, type DataFlags, loadData } from "./data_flags.ts";
import { addExamples, addFormatFlag, type FormatFlags, printTable } from "./flags.ts";
import { addMechanismFlags, type MechanismFlags, prepareMechanisms } from "./mechanism_flags.ts";
import { addReplayFlags, type ReplayFlags, replayOptions } from "./replay_flags.ts";

const DEFAULT_MECHANISMS = ["dr1", "dr2", "dhsm"];

export function define(command: Command): void {
  addDataFlags(command);
  addMechanismFlags(command, DEFAULT_MECHANISMS);
  addReplayFlags(command);
  addFormatFlag(command);
  addExamples(command, "replay karts --mechanism dr1,dr2,nr --threshold 0.4,1.6 --latency 0,100");
  command.action(async (sources: string[], flags: DataFlags & MechanismFlags & ReplayFlags & FormatFlags) => {
    const options = await replayOptions(flags);
    const { data, mechanisms } = await prepareMechanisms(await loadData(sources, flags), flags, DEFAULT_MECHANISMS);
    printTable(replay(data, { mechanisms, ...options }), flags);
  });
}
