import { readFileSync } from "node:fs";
import { join } from "node:path";
import { writeWhole } from "../runtime/files.ts";
import type { Job, Piece } from "./job.ts";
import { fromJson, hashOf, sha256, toJson } from "./json.ts";

/** Unless another is given, in the working folder, which on a cluster the nodes share. */
export const USUAL_CACHE = ".reckonlab-cache";

const FORMAT = "reckonlab-sweep-result";
const FORMAT_VERSION = 1;

/** What the cache holds of one job. Its pieces are by the hash of their point. */
export interface Entry {
  readonly key: string;
  readonly run: string;
  readonly title: string;
  /** The hash of the code that computed it. */
  readonly code: string;
  readonly pieces: Readonly<Record<string, Piece>>;
}

/** Writes two lines of JSON: the format, its version and a checksum; and then `content`. */
export async function writeStored(path: string, content: unknown): Promise<void> {
  const body = toJson(content), head = { format: FORMAT, version: FORMAT_VERSION, sha256: sha256(body) };
  await writeWhole(path, `${JSON.stringify(head)}\n${body}\n`);
}

/** Reads what `writeStored` wrote. A file that is missing, damaged or of another version gives nothing. */
export function readStored<T>(path: string): T | undefined {
  try {
    const [first, body] = readFileSync(path, "utf8").split(/\r?\n/), head = JSON.parse(first);
    const isWhole = head.format === FORMAT && head.version === FORMAT_VERSION && head.sha256 === sha256(body);
    return isWhole ? fromJson(body) : undefined;
  } catch {
    return undefined;
  }
}

function entryPath(cache: string, key: string): string {
  return join(cache, "results", key.slice(0, 2), `${key}.jsonl`);
}

function storedPieces(cache: string | undefined, { key, cached }: Job): Entry["pieces"] {
  const entry = cache !== undefined && cached ? readStored<Entry>(entryPath(cache, key)) : undefined;
  return entry?.key === key ? entry.pieces : {};
}

/** For each of a job's points, its piece if the cache has it. */
export function cachedPieces(cache: string | undefined, job: Job): (Piece | undefined)[] {
  const pieces = storedPieces(cache, job);
  return job.points.map((point) => pieces[hashOf(point)]);
}

/** Adds a job's pieces to those that are stored. Of two sweeps that add at once, one may have to compute its own again. */
export async function storePieces(cache: string, job: Job, pieces: readonly Piece[]): Promise<void> {
  const { key, run, title, code } = job, fresh = job.points.map((point, index) => [hashOf(point), pieces[index]]);
  const entry: Entry = { key, run, title, code, pieces: { ...storedPieces(cache, job), ...Object.fromEntries(fresh) } };
  await writeStored(entryPath(cache, key), entry);
}
