import { type Command, Option } from "commander";
import { INFORMATION_AXES, type InformationAxes, type InformationOptions } from "../information/options.ts";
import { parseNumber } from "./flags.ts";

export interface InformationFlags {
  readonly informationAxes?: InformationAxes;
  readonly resolution?: number;
}

/** Adds the flags that say how information is measured. A command may give the flag of its axes another name. */
export function addInformationFlags(command: Command, axesFlag: string = "--information-axes"): void {
  command.optionsGroup("Information:")
    .addOption(
      new Option(`${axesFlag} <axes>`, "the axes that information is about (default: x)").choices(INFORMATION_AXES),
    )
    .option("--resolution <size>", "size of a cell of position (default: one that makes about 500)", parseNumber);
}

export function informationOptions({ informationAxes, resolution }: InformationFlags): InformationOptions {
  return { informationAxes, resolution };
}
