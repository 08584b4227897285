import { createHash } from "node:crypto";
import { isRecord } from "./plan.ts";

/** JSON that keeps the numbers which JSON lacks: a threshold may be Infinity. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, part) => keepNumber(part));
}

/** Reads what `toJson` wrote. */
export function fromJson<T>(text: string): T {
  if (!text.includes('"$number"')) return JSON.parse(text);
  return JSON.parse(text, (_, part) => typeof part?.$number === "string" ? Number(part.$number) : part);
}

/** A hash of plain data, in which the order of an object's keys plays no part. */
export function hashOf(value: unknown): string {
  const ordered = (_: string, part: unknown): unknown =>
    isRecord(part) ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => a < b ? -1 : 1)) : keepNumber(part);
  return sha256(JSON.stringify(value, ordered));
}

/** The first 128 bits, in hexadecimal. */
export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 32);
}

function keepNumber(part: unknown): unknown {
  if (Object.is(part, -0)) return { $number: "-0" };
  return typeof part === "number" && !Number.isFinite(part) ? { $number: `${part}` } : part;
}
