import { checkChoice, checkNumber } from "../runtime/checks.ts";
import { note } from "../runtime/reporter.ts";
import type { Dataset } from "../tracks/dataset.ts";
import { resolutionFor } from "./cells.ts";
import { positionsOf } from "./packets.ts";

/** The part of the position that information is about. */
export type InformationAxes = "x" | "y" | "xy";

export const INFORMATION_AXES: readonly InformationAxes[] = ["x", "y", "xy"];

/** How information about a recording is measured. */
export interface InformationOptions {
  /** "x" unless given. The axes of the error, which decide when packets are sent, are `axes`. */
  readonly informationAxes?: InformationAxes;
  /** The size of the cells that the future position is rounded to. Unless given, a round one that makes about 500. */
  readonly resolution?: number;
}

export const INFORMATION_OPTIONS = ["informationAxes", "resolution"] as const;

/** Information options after checking, with every default filled in. */
export type InformationPlan = Required<InformationOptions>;

export function planInformation(data: Dataset, options: InformationOptions): InformationPlan {
  const informationAxes = checkChoice(
    "The choice of axes for information",
    options.informationAxes ?? "x",
    INFORMATION_AXES,
  );
  if (options.resolution !== undefined) {
    return { informationAxes, resolution: checkNumber("The resolution", options.resolution, { above: 0 }) };
  }
  const resolution = resolutionFor(positionsOf(data, informationAxes));
  note(`Measuring information along ${informationAxes} in cells of ${resolution}. --resolution sets another size.`);
  return { informationAxes, resolution };
}
