import type { Axes } from "../tracks/axes.ts";
import type { Field, Mechanism, Packet } from "./mechanism.ts";

/** The three fields of a vector: `vectorFields("v")` gives vx, vy and vz, and `vectorFields()` gives x, y and z. */
export function vectorFields(prefix: string = ""): Field[] {
  return ["x", "y", "z"].map((axis) => ({ name: prefix + axis, axes: axis }));
}

/** Whether extrapolation along any of these axes reads the field. */
export function bearsOn(field: Field, axes: string): boolean {
  return [...field.axes].some((axis) => axes.includes(axis));
}

/** The size of those fields that are sent when error is measured over `axes`. */
function payloadBytes(fields: readonly Field[], axes: Axes): number {
  return fields.reduce((sum, field) => sum + (bearsOn(field, axes) ? field.bytes ?? 4 : 0), 0);
}

/** Gives the size of each of a mechanism's packets, header included. */
export function packetSizer(mechanism: Mechanism, axes: Axes, headerBytes: number): (packet: Packet) => number {
  const fixedBytes = headerBytes + payloadBytes(mechanism.fields, axes),
    known = new WeakMap<readonly Field[], number>();
  if (!mechanism.fieldsOf) return () => fixedBytes;
  return (packet) => {
    const fields = mechanism.fieldsOf!(packet);
    if (!known.has(fields)) known.set(fields, headerBytes + payloadBytes(fields, axes));
    return known.get(fields)!;
  };
}
