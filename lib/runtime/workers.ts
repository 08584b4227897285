import { availableParallelism } from "node:os";
import process from "node:process";
import { Worker } from "node:worker_threads";
import { checkNumber } from "./checks.ts";
import { InputError } from "./errors.ts";
import { onInterrupt } from "./interrupt.ts";
import { note, warn } from "./reporter.ts";
import { IS_POOL_THREAD, loadTask, type Reply, type Task, THREAD_URL } from "./workers_thread.ts";

export type { Task };

/** How the call on one input ended. */
export type Outcome<T> = { readonly ok: true; readonly value: T } | { readonly ok: false; readonly error: Error };

/** How to spread calls over threads. */
export interface PoolOptions<T> {
  /** The most threads to use. With one, or with one input, the calls run in the calling thread. */
  readonly workers: number;
  /** Uses a fresh thread even then, so that the task's modules are read anew and a crash fails alone. */
  readonly isolated?: boolean;
  /** Gives a free thread, by its number, the index of its next input, or nothing when it has no more. In order unless given. */
  readonly choose?: (thread: number) => Promise<number | undefined>;
  /** Takes each outcome as it comes, with its input's index. If it throws, the rest of the work is dropped. */
  readonly onOutcome: (outcome: Outcome<T>, index: number) => void | Promise<void>;
  /** Drops the rest of the work, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** Returns the number of workers. Unless given it is one for each core, or one inside a worker. */
export function checkWorkers(workers: unknown = IS_POOL_THREAD ? 1 : availableParallelism()): number {
  return checkNumber("The number of workers", workers, { least: 1, whole: true });
}

/**
 * Calls a task's function on each input. Inputs and results cross threads by structured clone, and notes and warnings
 * reach this thread's reporter. A call that kills its thread fails alone. No worker outlives the returned promise.
 */
export async function runOnWorkers<T>(task: Task, inputs: readonly unknown[], options: PoolOptions<T>): Promise<void> {
  const { onOutcome, signal } = options, count = Math.min(options.workers, inputs.length);
  signal?.throwIfAborted();
  const here = count === 1 && !options.isolated;
  const lanes = Array.from({ length: count }, () => here ? ownLane<T>(task) : threadLane<T>(task));
  let next = 0, dropped = false, abort = (): void => {}, stopListening = (): void => {};
  const aborted = new Promise<never>((_, reject) => {
    abort = () => reject(signal!.reason);
    stopListening = onInterrupt(reject);
  });
  signal?.addEventListener("abort", abort);
  const { choose = () => Promise.resolve(next < inputs.length ? next++ : undefined) } = options;
  const drain = async (lane: Lane<T>, thread: number): Promise<void> => {
    for (let index; (index = await choose(thread)) !== undefined && !dropped && !signal?.aborted;) {
      const outcome = await lane.call(inputs[index]);
      if (!dropped) await onOutcome(outcome, index);
    }
  };
  try {
    await Promise.race([aborted, Promise.all(lanes.map(drain))]);
  } finally {
    dropped = true;
    stopListening();
    signal?.removeEventListener("abort", abort);
    await Promise.all(lanes.map((lane) => lane.close()));
  }
}

/** The results of a task on each input, in the inputs' order. The first error ends the work and is thrown. */
export async function mapOnWorkers<T>(
  task: Task,
  inputs: readonly unknown[],
  workers: number,
  onResult?: () => void,
): Promise<T[]> {
  const results = new Array<T>(inputs.length);
  await runOnWorkers<T>(task, inputs, {
    workers,
    onOutcome(outcome, index): void {
      if (!outcome.ok) throw outcome.error;
      results[index] = outcome.value;
      onResult?.();
    },
  });
  return results;
}

/** Somewhere to make one call at a time. */
interface Lane<T> {
  call(input: unknown): Promise<Outcome<T>>;
  close(): Promise<void>;
}

function ownLane<T>(task: Task): Lane<T> {
  return {
    async call(input): Promise<Outcome<T>> {
      // A turn of the event loop lets progress be drawn, and an interrupt be seen.
      await new Promise((resolve) => setTimeout(resolve));
      try {
        return { ok: true, value: await (await loadTask(task))(input) as T };
      } catch (error) {
        return { ok: false, error: error instanceof Error ? error : new Error(String(error)) };
      }
    },
    close: () => Promise.resolve(),
  };
}

function threadLane<T>(task: Task): Lane<T> {
  let worker: Worker | undefined, settle: (outcome: Outcome<T>) => void;
  const close = async (): Promise<void> => {
    const closing = worker;
    worker = undefined;
    await closing?.terminate();
  };
  const start = (): Worker => {
    // Node hands its flags to a worker, and then refuses to load a file under --input-type.
    const execArgv = process.execArgv.some((flag) => flag.startsWith("--input-type")) ? [] : undefined;
    const started = new Worker(new URL(THREAD_URL), { workerData: { reckonlabTask: task }, execArgv });
    const died = (error: Error): void => {
      if (worker === started) close().then(() => settle({ ok: false, error }));
    };
    started.on("message", (reply: Reply) => {
      if (reply.kind === "note") note(reply.text);
      else if (reply.kind === "warning") warn(reply.text);
      else if (reply.kind === "result") settle({ ok: true, value: reply.value as T });
      else settle({ ok: false, error: revive(reply) });
    });
    started.on("error", died);
    return started.on("exit", (code) => died(new Error(`A worker stopped with status ${code} before it finished.`)));
  };
  const call = (input: unknown): Promise<Outcome<T>> =>
    new Promise<Outcome<T>>((resolve) => {
      settle = resolve;
      (worker ??= start()).postMessage(input);
    }).catch((error: Error) => ({ ok: false, error }));
  return { call, close };
}

function revive({ name, message, stack }: Extract<Reply, { kind: "error" }>): Error {
  return name === "InputError" ? new InputError(message) : Object.assign(new Error(message), { name, stack });
}
