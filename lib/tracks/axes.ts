import { checkChoice } from "../runtime/checks.ts";

/** The axes that a distance is measured over. x and y lie on the ground, and z is up. */
export type Axes = "x" | "y" | "xy" | "xyz";

export const AXES: readonly Axes[] = ["x", "y", "xy", "xyz"];

/** Returns the axes, which are planar unless given. */
export function checkAxes(axes: unknown = "xy"): Axes {
  return checkChoice("The choice of axes", axes, AXES);
}

/** The axes as indices into a vector: 0 for x, 1 for y, 2 for z. */
export function axisIndices(axes: string): number[] {
  return [...axes].map((axis) => "xyz".indexOf(axis));
}
