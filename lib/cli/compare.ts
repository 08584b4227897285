import { join } from "node:path";
import type { Command } from "commander";
import { efficiencyFigure, informationFigure } from "../figures/information/mod.ts";
import { errorFigure, packetsFigure, rSquaredFigure, saveFigure } from "../figures/mod.ts";
import { informationCurves, lifeCycle } from "../information/mod.ts";
import { bankScores } from "../mechanisms/mod.ts";
import { TRIGGER_OPTIONS } from "../replay/trigger.ts";
import { pickOptions } from "../runtime/checks.ts";
import { note } from "../runtime/reporter.ts";
import { provenanceOf } from "../runtime/table.ts";
import { addDataFlags, type DataFlags, loadData } from "./data_flags.ts";
import { addExamples, addFormatFlag, type FormatFlags, printTable } from "./flags.ts";
import { addInformationFlags, type InformationFlags, informationOptions } from "./information_flags.ts";
import { addMechanismFlags, type MechanismFlags, prepareMechanisms } from "./mechanism_flags.ts";
import { addReplayFlags, type ReplayFlags, replayOptions } from "./replay_flags.ts";

const DEFAULT_MECHANISMS = ["dr1", "dr2", "nr", "dhsm"];
const DEFAULT_LATENCIES_MS = [0, 100, 250];

interface CompareFlags extends DataFlags, MechanismFlags, ReplayFlags, InformationFlags, FormatFlags {
  readonly out?: string;
}

export function define(command: Command): void {
  addDataFlags(command);
  addMechanismFlags(command, DEFAULT_MECHANISMS);
  addReplayFlags(command, DEFAULT_LATENCIES_MS);
  addInformationFlags(command);
  addFormatFlag(command);
  command.option("--out <folder>", "where to write the figures");
  addExamples(command, "compare nexuiz --out results");
  command.action(compare);
}

async function compare(sources: string[], flags: CompareFlags): Promise<void> {
  const replaying = await replayOptions(flags, DEFAULT_LATENCIES_MS);
  const { data, mechanisms, banks } = await prepareMechanisms(
    await loadData(sources, flags),
    flags,
    DEFAULT_MECHANISMS,
  );
  const estimating = { mechanisms, ...informationOptions(flags) };
  const results = lifeCycle(data, { ...replaying, ...estimating });
  printTable(results, flags);
  if (flags.out === undefined) return note("Add --out FOLDER to get the figures.");

  const { thresholds, resolution } = provenanceOf(results)!.settings as { thresholds: number[]; resolution: number };
  const sending = pickOptions(replaying, [...TRIGGER_OPTIONS, "seed"]);
  const curves = informationCurves(data, { ...sending, ...estimating, thresholds, resolution });
  const figures = {
    "packets": packetsFigure(results),
    "error": errorFigure(results),
    "information": informationFigure(curves),
    "efficiency": efficiencyFigure(results),
    ...(banks.length > 0 && { "r-squared": rSquaredFigure(bankScores(banks[0])) }),
  };
  for (const [name, figure] of Object.entries(figures)) await saveFigure(figure, join(flags.out, name));
  note(`Wrote the figures to ${flags.out}.`);
}
