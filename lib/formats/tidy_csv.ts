import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { gunzipSync } from "node:zlib";
import { median } from "simple-statistics";
import { fileError, InputError, quote } from "../runtime/errors.ts";
import type { Dataset, Track } from "../tracks/dataset.ts";
import { makeDataset } from "../tracks/inspect.ts";
import { makeSegment, type Segment } from "../tracks/segment.ts";

const NUMERIC = ["t", "x", "y", "z", "vx", "vy", "vz", "yaw"];

interface Run {
  readonly entity: string;
  readonly session: string;
  readonly columns: Record<string, number[]>;
}

/** Reads a comma-separated file, gzipped or not, with the tidy columns at a constant tick. */
export async function readTidyCsv(path: string): Promise<Dataset> {
  const runs = splitIntoRuns(path, await readText(path));
  const steps = runs.flatMap(({ columns: { t } }) => t.slice(1).map((time, i) => time - t[i]));
  if (steps.length === 0) throw new InputError(`${path} has no two samples in a row. Give a longer recording.`);
  const tickSeconds = Number(median(steps).toPrecision(9));
  const uneven = steps.find((step) => !(Math.abs(step / tickSeconds - 1) < 0.05));
  if (uneven !== undefined) {
    throw new InputError(`${path}: t steps by ${uneven} s where it mostly steps by ${tickSeconds}. Make it constant.`);
  }
  const tracks = new Map<string, Track & { rows: number; segments: Segment[] }>();
  for (const { entity, session, columns } of runs) {
    const key = JSON.stringify([entity, session]);
    const track = tracks.get(key) ?? tracks.set(key, { entity, session, rows: 0, segments: [] }).get(key)!;
    const column = (name: string): Float64Array | undefined => columns[name] && Float64Array.from(columns[name]);
    track.rows += columns.t.length;
    track.segments.push(makeSegment({
      startSeconds: columns.t[0],
      position: ["x", "y", "z"].map(column),
      velocity: ["vx", "vy", "vz"].map(column),
      yawRadians: column("yaw")?.map((degrees) => degrees * Math.PI / 180),
    }, tickSeconds));
  }
  return makeDataset({ name: basename(path), tickSeconds, tracks: [...tracks.values()], simulated: false, notes: [] });
}

async function readText(path: string): Promise<string> {
  try {
    const bytes = await readFile(path);
    return new TextDecoder().decode(bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes);
  } catch (error) {
    throw fileError("read", path, error);
  }
}

function splitIntoRuns(path: string, text: string): Run[] {
  if (text.trim() === "") throw new InputError(`${path} is empty. It needs a header with t, x and y, and rows.`);
  const lines = text.split(/\r?\n/), header = lines[0].split(",").map((name) => name.trim());
  const missing = ["t", "x", "y"].find((name) => !header.includes(name));
  if (missing) throw new InputError(`${path} has no column ${missing}. It has ${header.join(", ")}; it needs t, x, y.`);
  const numeric = NUMERIC.filter((name) => header.includes(name));
  const labelColumns = ["entity", "session", "segment"].map((name) => header.indexOf(name));
  const runs = new Map<string, Run>();
  for (let line = 1; line < lines.length; line++) {
    if (lines[line].trim() === "") continue;
    const cells = lines[line].split(",");
    const labels = labelColumns.map((index) => cells[index] ?? "1"), key = labels.join(",");
    if (!runs.has(key)) {
      runs.set(key, {
        entity: labels[0],
        session: labels[1],
        columns: Object.fromEntries(numeric.map((n) => [n, []])),
      });
    }
    const { columns } = runs.get(key)!;
    for (const name of numeric) {
      const cell = cells[header.indexOf(name)] ?? "", value = cell.trim() === "" ? NaN : Number(cell);
      if (!Number.isFinite(value)) {
        throw new InputError(`${path}, line ${line + 1}: ${name} is ${quote(cell)}. Give a number.`);
      }
      columns[name].push(value);
    }
  }
  return [...runs.values()];
}
