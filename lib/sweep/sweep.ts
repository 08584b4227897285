import { resolve } from "node:path";
import { checkOptionNames } from "../runtime/checks.ts";
import { InputError, quote } from "../runtime/errors.ts";
import { counted } from "../runtime/numbers.ts";
import { note, warn, withProgress } from "../runtime/reporter.ts";
import type { Table } from "../runtime/table.ts";
import { checkWorkers } from "../runtime/workers.ts";
import { cachedPieces, USUAL_CACHE } from "./cache.ts";
import { currentCode } from "./code_hash.ts";
import { SweepError } from "./failures.ts";
import { gridOf } from "./grid.ts";
import type { Ending, Job } from "./job.ts";
import { runLocally } from "./local.ts";
import { mergedTable, tellReports } from "./merge.ts";
import type { SweepPlan } from "./plan.ts";

export interface SweepOptions {
  readonly workers?: number;
  readonly cache?: string | boolean;
  readonly signal?: AbortSignal;
}

/** Runs a grid of calls to one function on all cores, and gives one table. */
export async function sweep(plan: SweepPlan, options: SweepOptions = {}): Promise<Table> {
  checkOptionNames("sweep", options, ["workers", "cache", "signal"]);
  const workers = checkWorkers(options.workers),
    { signal = new AbortController().signal, cache: given = true } = options;
  if (typeof given !== "boolean" && typeof given !== "string") throw new InputError(`cache is ${quote(given)}.`);
  const code = given === false ? undefined : currentCode();
  const cache = !code || code.stale ? undefined : resolve(given === true ? USUAL_CACHE : given as string);
  const grid = await gridOf(plan, resolve(), code?.hash ?? "", signal);
  const endings = new Map<Job, Ending>(), banks = new Map(grid.savedBanks);
  const isDone = (job: Job): boolean => {
    const pieces = cachedPieces(cache, job);
    if (!pieces.every((piece) => piece !== undefined)) return false;
    endings.set(job, { pieces });
    if (job.run === "bank") banks.set(job.key, { pieces });
    return true;
  };
  const all = [...new Set(grid.places.map(({ job }) => job))], pending = all.filter((job) => !isDone(job));
  const needed = [...new Set(pending.flatMap(({ needs }) => Object.values(needs)))];
  const jobs = [...needed.flatMap((key) => grid.trainings.get(key) ?? []).filter((job) => !isDone(job)), ...pending];
  await withProgress(
    "Sweeping",
    jobs.length,
    (progress) =>
      runLocally({
        jobs,
        banks,
        cache,
        signal,
        onEnding: (job, ending) => (endings.set(job, ending), progress.advance()),
      }, workers),
  );
  tellReports(grid, endings);
  for (const ending of endings.values()) if ("unsaved" in ending) warn(ending.unsaved!);
  if (pending.length < all.length) note(`${counted(all.length - pending.length, "job")} came from the cache.`);
  const table = mergedTable(plan, grid, endings);
  const failures = all.flatMap((job) => {
    const ending = endings.get(job)!;
    return "error" in ending ? [{ job: job.title, error: ending.error }] : [];
  });
  if (failures.length > 0) throw new SweepError(failures, all.length, table);
  return table;
}
