import { type Command, Option } from "commander";
import { informationCurves } from "../information/curves.ts";
import type { InformationAxes } from "../information/options.ts";
import { AXES, type Axes } from "../tracks/axes.ts";
import { addDataFlags, type DataFlags, loadData } from "./data_flags.ts";
import { addExamples, addFormatFlag, type FormatFlags, listOf, parseNumber, printTable } from "./flags.ts";
import { addInformationFlags, type InformationFlags, informationOptions } from "./information_flags.ts";
import { addMechanismFlags, type MechanismFlags, prepareMechanisms } from "./mechanism_flags.ts";
import { addTriggerFlags, type TriggerFlags, triggerOptions } from "./replay_flags.ts";

const DEFAULT_MECHANISMS = ["dr1", "dr2"];

interface Flags extends DataFlags, MechanismFlags, TriggerFlags, InformationFlags, FormatFlags {
  readonly lag?: readonly number[];
  readonly axes?: InformationAxes;
  readonly errorAxes?: Axes;
}

export function define(command: Command): void {
  addDataFlags(command);
  addMechanismFlags(command, DEFAULT_MECHANISMS);
  addInformationFlags(command, "--axes");
  command.option("--lag <list>", "prediction spans, in ticks (default: thirteen from 0 to 40)", listOf(parseNumber));
  addTriggerFlags(command);
  command.addOption(
    new Option("--error-axes <axes>", "the axes that error is measured over (default: xy)").choices(AXES),
  );
  addFormatFlag(command);
  addExamples(command, "information nexuiz --mechanism dr1,dr2,dhsm --threshold 24 --lag 1,5,20");
  command.action(async (sources: string[], flags: Flags) => {
    const { data, mechanisms } = await prepareMechanisms(await loadData(sources, flags), flags, DEFAULT_MECHANISMS);
    const curves = informationCurves(data, {
      mechanisms,
      lags: flags.lag,
      ...informationOptions({ ...flags, informationAxes: flags.axes }),
      ...triggerOptions(flags),
      axes: flags.errorAxes,
      seed: flags.seed,
    });
    printTable(curves, flags);
  });
}
