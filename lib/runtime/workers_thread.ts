import { parentPort, workerData } from "node:worker_threads";
import { InputError, quote } from "./errors.ts";
import { setReporter, UNSEEN_PROGRESS } from "./reporter.ts";

/** A function that any thread can find. It is called as `exportName(input, shared)`, and may be asynchronous. */
export interface Task {
  /** The URL of its module, such as that module's own `import.meta.url`. */
  readonly module: string;
  readonly exportName: string;
  /** What every call needs. It is sent once to each worker. */
  readonly shared?: unknown;
}

/** What a worker tells the thread that started it. */
export type Reply =
  | { readonly kind: "note"; readonly text: string }
  | { readonly kind: "warning"; readonly text: string }
  | { readonly kind: "result"; readonly value: unknown }
  | { readonly kind: "error"; readonly name: string; readonly message: string; readonly stack?: string };

/** Each worker of the pool runs this module. */
export const THREAD_URL: string = import.meta.url;

/** Whether this thread is a worker of the pool. */
export const IS_POOL_THREAD: boolean = workerData?.reckonlabTask !== undefined;

/** A task as a function of one input. */
export async function loadTask({ module, exportName, shared }: Task): Promise<(input: unknown) => unknown> {
  const exported: unknown = (await import(module))[exportName];
  if (typeof exported !== "function") {
    throw new InputError(`${module} exports no function ${quote(exportName)}. Check the name.`);
  }
  return (input) => exported(input, shared);
}

function serve(task: Task): void {
  const reply = (message: Reply): void => parentPort!.postMessage(message);
  setReporter({
    note: (text) => reply({ kind: "note", text }),
    warn: (text) => reply({ kind: "warning", text }),
    progress: () => UNSEEN_PROGRESS,
  });
  parentPort!.on("message", async (input: unknown) => {
    try {
      reply({ kind: "result", value: await (await loadTask(task))(input) });
    } catch (error) {
      const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
      reply({ kind: "error", name, message, stack });
    }
  });
}

if (IS_POOL_THREAD) serve(workerData.reckonlabTask);
