import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import { loadDataset } from "../datasets/load.ts";
import { checkList } from "../runtime/checks.ts";
import { fileError, InputError, messageOf, quote } from "../runtime/errors.ts";
import { checkDataset, type Dataset } from "../tracks/dataset.ts";
import { fingerprint } from "../tracks/fingerprint.ts";
import { hashOf } from "./json.ts";

/** One dataset of a sweep. Unless it is in memory already, it is read only where and when a job needs it. */
export interface Source {
  /** Its cell in the `dataset` column. */
  readonly label: string;
  /** A hash of its contents. */
  readonly key: string;
  readonly data?: Dataset;
  readonly name?: string;
  readonly path?: string;
  /** Why it cannot be read. */
  readonly problem?: string;
}

const NAMES = ["karts", "nexuiz", "arena"];

/** The datasets that a plan's `data` stands for. Paths start from the folder `base`. */
export async function sourcesOf(given: unknown, base: string): Promise<Source[]> {
  const sources: Source[] = [], labels = new Set<string>();
  for (const entry of checkList("data", Array.isArray(given) ? given : [given])) {
    sources.push(...typeof entry === "string" ? await named(entry, base) : [inMemory(entry)]);
  }
  for (const { label } of sources) {
    if (labels.has(label)) {
      throw new InputError(`Two datasets are named ${quote(label)}. Drop one, or rename it: { ...data, name }.`);
    }
    labels.add(label);
  }
  return sources;
}

function inMemory(data: Dataset): Source {
  checkDataset("sweep", data);
  const { name, simulated, unit, thresholds } = data;
  // A copy, since a fingerprint is remembered, and the samples may have been changed in place since.
  return { label: name, key: hashOf([fingerprint({ ...data }), name, simulated, unit, thresholds]), data };
}

async function named(label: string, base: string): Promise<Source[]> {
  if (NAMES.includes(label)) return [{ label, key: hashOf(label), name: label }];
  const path = resolve(base, label);
  const found = await stat(path).catch((error) => Promise.reject(fileError("read", path, error)));
  if (!found.isDirectory()) return [await fileSource(label, path)];
  const sources: Source[] = [];
  for (const file of (await readdir(path)).sort()) sources.push(await fileSource(join(label, file), join(path, file)));
  return sources;
}

async function fileSource(label: string, path: string): Promise<Source> {
  try {
    return { label, key: hashOf([label, await hashFile(path)]), path };
  } catch (error) {
    return { label, key: hashOf(label), problem: messageOf(error) };
  }
}

async function hashFile(path: string): Promise<string> {
  const hash = createHash("sha256");
  try {
    for await (const chunk of createReadStream(path)) hash.update(chunk);
  } catch (error) {
    throw fileError("read", path, error);
  }
  return hash.digest("hex");
}

/** Reads a source. A file that has changed since it was hashed is refused, for its results would get the old key. */
export async function loadSource({ data, name, path, label, key }: Source): Promise<Dataset> {
  if (data) return data;
  const loaded = await loadDataset(name ?? path!);
  if (path && (await fileSource(label, path)).key !== key) {
    throw new InputError(`${path} changed while the sweep ran. Run the sweep again.`);
  }
  return loaded;
}
