import type { Axes } from "../tracks/axes.ts";
import type { Field } from "./mechanism.ts";

/** The three fields of a vector: `vectorFields("v")` gives vx, vy and vz, and `vectorFields()` gives x, y and z. */
export function vectorFields(prefix: string = ""): Field[] {
  return ["x", "y", "z"].map((axis) => ({ name: prefix + axis, axes: axis }));
}

/** Whether extrapolation along any of these axes reads the field. */
export function bearsOn(field: Field, axes: string): boolean {
  return [...field.axes].some((axis) => axes.includes(axis));
}

/** The size of those fields that are sent when error is measured over `axes`. */
export function payloadBytes(fields: readonly Field[], axes: Axes): number {
  return fields.reduce((sum, field) => sum + (bearsOn(field, axes) ? field.bytes ?? 4 : 0), 0);
}
