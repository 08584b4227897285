import { runOnWorkers } from "../runtime/workers.ts";
import { type Batch, batchTask } from "./execute.ts";
import type { Ending, Job, Piece, Work } from "./job.ts";

/** With this many datasets for each worker, each dataset goes to one worker whole, and is read once. */
const DATASETS_FOR_WHOLE_BATCHES = 4;

/** Runs jobs on this machine's cores, banks first. `isolated` keeps a crash or an edited module from this thread. */
export async function runLocally(work: Work, workers: number, isolated: boolean = false): Promise<void> {
  for (const isBank of [true, false]) {
    const jobs: Job[] = [];
    for (const job of work.jobs.filter(({ run }) => (run === "bank") === isBank)) {
      const problem = job.problem ?? bankProblem(job, work);
      if (problem === undefined) jobs.push(job);
      else await end(work, job, { error: problem });
    }
    const movable = jobs.filter((job) => !staysHere(job));
    await runBatches(work, batchesOf(movable, workers), workers, isolated || movable.some(needsNewThread));
    await runBatches(work, jobs.filter(staysHere).map((job) => [job]), workers, false, true);
  }
}

/** Whether a job is for the calling thread: it holds a function, or only reads the scores that are in a bank. */
export function staysHere({ place, run }: Job): boolean {
  return place === "calling thread" || run === "trainBank";
}

function needsNewThread({ place }: Job): boolean {
  return place === "new thread";
}

function bankProblem({ needs }: Job, { banks }: Work): string | undefined {
  for (const key of Object.values(needs)) {
    const ending = banks.get(key) ?? { error: "The training of its bank did not finish." };
    if ("error" in ending) return ending.error;
  }
}

function batchesOf(jobs: readonly Job[], workers: number): Job[][] {
  const byData = new Map<string | undefined, Job[]>();
  for (const job of jobs) {
    if (!byData.has(job.source?.key)) byData.set(job.source?.key, []);
    byData.get(job.source?.key)!.push(job);
  }
  const groups = [...byData.values()], isArchive = workers > 1 && groups.length >= DATASETS_FOR_WHOLE_BATCHES * workers;
  // The last datasets go job by job, so that the workers finish together.
  const whole = isArchive ? groups.length - workers : 0;
  return [...groups.slice(0, whole), ...groups.slice(whole).flat().map((job) => [job])];
}

async function runBatches(
  work: Work,
  batches: readonly Job[][],
  workers: number,
  isolated: boolean,
  here: boolean = false,
): Promise<void> {
  const inputs = batches.map((jobs): Batch => ({ jobs, banks: banksFor(jobs, work) })), crashed: Job[] = [];
  const bench = { cache: work.cache, workers: here || batches.length === 1 ? workers : 1 };
  await runOnWorkers<Ending[]>(batchTask(bench), inputs, {
    workers: here ? 1 : workers,
    isolated,
    signal: work.signal,
    async onOutcome(outcome, index) {
      const jobs = batches[index];
      if (!outcome.ok && jobs.length > 1) return void crashed.push(...jobs);
      for (const [at, job] of jobs.entries()) {
        await end(work, job, outcome.ok ? outcome.value[at] : { error: outcome.error.message });
      }
    },
  });
  // One job of each of these batches killed its thread. Run alone, it takes no other with it.
  if (crashed.length > 0) await runBatches(work, crashed.map((job) => [job]), workers, true);
}

function banksFor(jobs: readonly Job[], { banks }: Work): Batch["banks"] {
  const keys = jobs.flatMap(({ needs }) => Object.values(needs));
  return Object.fromEntries(keys.map((key) => [key, (banks.get(key) as { pieces: readonly Piece[] }).pieces[0]]));
}

/** Hands on a job's ending, and keeps a bank's for the jobs that need it. */
export async function end(work: Work, job: Job, ending: Ending): Promise<void> {
  if (job.run === "bank") work.banks.set(job.key, ending);
  await work.onEnding(job, ending);
}
