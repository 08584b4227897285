import { homedir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { checkChoice, checkOptionNames } from "../runtime/checks.ts";
import { InputError, quote } from "../runtime/errors.ts";
import { counted } from "../runtime/numbers.ts";
import { note } from "../runtime/reporter.ts";
import { resultTable, type Table } from "../runtime/table.ts";
import { BUNDLED, DATASET_NAMES, DOWNLOADS } from "./catalogue.ts";
import { downloadFiles, isIntact } from "./download.ts";

/** Where to fetch from. */
export interface FetchOptions {
  /** The URL of a copy of the source repository, to use in its place. The checksums still hold. */
  readonly mirror?: string;
}

function folderOf(name: string): string {
  const { RECKONLAB_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return join(RECKONLAB_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "reckonlab"), name);
}

async function countIntact(name: string): Promise<number> {
  const intact = await Promise.all(DOWNLOADS.get(name)!.files.map((file) => isIntact(folderOf(name), file)));
  return intact.filter(Boolean).length;
}

/** The files of a download, which must all be in the cache. Reading never reaches the network. */
export async function cachedFiles(name: string): Promise<string[]> {
  const { files } = DOWNLOADS.get(name)!, intact = await countIntact(name);
  if (intact === files.length) return files.map((file) => join(folderOf(name), file.name));
  const state = intact === 0 ? "is not downloaded" : `has only ${intact} of its ${files.length} files intact`;
  throw new InputError(
    `${name} ${state} in ${folderOf(name)}. Run reckonlab data fetch ${name}, or await fetchDataset("${name}").`,
  );
}

/**
 * Downloads a named dataset into the cache, unless it is there already, and gives its folder. The cache is the folder
 * that RECKONLAB_CACHE names, or else `reckonlab` in the user's cache folder.
 *
 * ```ts ignore
 * import { fetchDataset, loadDataset } from "reckonlab";
 * await fetchDataset("quakeworld");
 * const data = await loadDataset("quakeworld");
 * ```
 */
export async function fetchDataset(name: string, options: FetchOptions = {}): Promise<string> {
  checkOptionNames("fetchDataset", options, ["mirror"]);
  if (DATASET_NAMES.includes(name) && !DOWNLOADS.has(name)) {
    throw new InputError(`${name} comes with Reckonlab. Use it by its name, with no download.`);
  }
  const { baseUrl, files, credit } = DOWNLOADS.get(checkChoice("The dataset to fetch", name, [...DOWNLOADS.keys()]))!;
  const { mirror = baseUrl } = options;
  if (!/^https?:\/\//i.test(mirror) || !URL.canParse(mirror)) {
    throw new InputError(`The mirror is ${quote(mirror)}. Give a URL that starts with https:// or http://.`);
  }
  await downloadFiles(mirror, files, folderOf(name));
  note(`${name} is in ${folderOf(name)}: ${counted(files.length, "file")}, ${credit}.`);
  return folderOf(name);
}

/**
 * One row for each named dataset: its `name`, `status`, `licence` and `description`, and the `folder` of a download.
 *
 * ```ts
 * import { listDatasets } from "reckonlab";
 * (await listDatasets()).print();
 * ```
 */
export async function listDatasets(): Promise<Table> {
  const rows: object[] = [];
  for (const [name, { licence, description }] of BUNDLED) rows.push({ name, status: "bundled", licence, description });
  rows.push({ name: "arena", status: "simulated", licence: "MIT", description: "Four model players against a bot" });
  for (const [name, { licence, description, files }] of DOWNLOADS) {
    const intact = await countIntact(name);
    const status = intact === files.length ? "fetched" : intact === 0 ? "not fetched" : "incomplete";
    rows.push({ name, status, licence, description, folder: folderOf(name) });
  }
  return resultTable(rows);
}
