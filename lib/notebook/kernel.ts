import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Dealer, Subscriber } from "zeromq";
import type { Failure } from "./ipynb.ts";
import { type KernelProcess, LOOPBACK, startKernelProcess } from "./kernel_process.ts";
import { decodeMessage, encodeMessage, type Message } from "./wire.ts";

const START_ATTEMPTS = 3, LONGEST_PAUSE_MS = 25;
/** A message type of our own, which marks a place in the kernel's queue of outputs. */
const MARK = "reckonlab_mark";

/** The kernel ended while it was needed. */
export class KernelDied extends Error {}

/** A client of the Deno Jupyter kernel, which runs one cell at a time. */
export class Kernel {
  readonly #process: KernelProcess;
  readonly #shell: Dealer;
  readonly #control: Dealer;
  readonly #iopub: Subscriber;
  readonly #session = randomUUID();
  readonly #died: Promise<never>;
  #listener: (message: Message) => void = () => {};

  private constructor(process: KernelProcess, zeromq: typeof import("zeromq")) {
    this.#process = process;
    this.#died = process.ended.then((how) => Promise.reject(new KernelDied(`the kernel died (${how})`)));
    this.#died.catch(() => {});
    const options = { linger: 0, reconnectInterval: 20, receiveHighWaterMark: 0, receiveTimeout: 0 };
    this.#shell = new zeromq.Dealer(options);
    this.#control = new zeromq.Dealer(options);
    this.#iopub = new zeromq.Subscriber(options);
    this.#iopub.subscribe();
    this.#shell.connect(`tcp://${LOOPBACK}:${process.ports.shell}`);
    this.#control.connect(`tcp://${LOOPBACK}:${process.ports.control}`);
    this.#iopub.connect(`tcp://${LOOPBACK}:${process.ports.iopub}`);
    this.#listen().catch(() => {});
  }

  /** Starts a kernel that works in `folder`, and stops it when `work` ends or `signal` aborts. */
  static async using<T>(folder: string, signal: AbortSignal, work: (kernel: Kernel) => Promise<T>): Promise<T> {
    const zeromq = await import("zeromq");
    for (let attempt = 1;; attempt++) {
      const kernel = new Kernel(await startKernelProcess(folder), zeromq);
      const abort = (): Promise<void> => kernel.#process.stop();
      signal.addEventListener("abort", abort);
      let started = false;
      try {
        signal.throwIfAborted();
        await kernel.#greet();
        started = true;
        return await work(kernel);
      } catch (error) {
        signal.throwIfAborted();
        // Another program may take a port between our choosing it and the kernel's binding it.
        if (started || attempt === START_ATTEMPTS) throw error;
      } finally {
        signal.removeEventListener("abort", abort);
        for (const socket of [kernel.#shell, kernel.#control, kernel.#iopub]) socket.close();
        await kernel.#process.stop();
      }
    }
  }

  /** Runs a cell, hands on all that it publishes, and returns what it threw. */
  async execute(code: string, listener: (message: Message) => void): Promise<Failure | undefined> {
    // The kernel may report that it is idle before it has sent a cell's last outputs, and would then credit them to
    // the next cell. A mark sent through the same queue shows where they end.
    const marked = new Promise<void>((resolve) => {
      this.#listener = (message) => message.type === MARK ? resolve() : listener(message);
    });
    const { content } = await this.#request(this.#shell, "execute_request", executeRequest(code, false));
    const mark = `globalThis.Deno.jupyter.broadcast("${MARK}", {})`;
    await this.#request(this.#shell, "execute_request", executeRequest(mark, true));
    await Promise.race([marked, this.#died]);
    return content.status === "ok" ? undefined : content as unknown as Failure;
  }

  /** Does what the stop button of a notebook does. */
  async interrupt(): Promise<void> {
    await this.#request(this.#control, "interrupt_request", {});
  }

  /** A subscriber misses whatever is published before it has connected, so ask until the answer is heard there too. */
  async #greet(): Promise<void> {
    let heard = false;
    this.#listener = () => heard = true;
    while (!heard) {
      await this.#request(this.#shell, "kernel_info_request", {});
      await sleep(10);
    }
  }

  async #request(socket: Dealer, type: string, content: Message["content"]): Promise<Message> {
    const exchange = async (): Promise<Message> => {
      await socket.send(encodeMessage({ type, content }, this.#session, this.#process.key));
      for (;;) {
        const reply = decodeMessage(await receive(socket), this.#process.key);
        if (reply) return reply;
      }
    };
    return await Promise.race([exchange(), this.#died]);
  }

  async #listen(): Promise<void> {
    for (;;) {
      const message = decodeMessage(await receive(this.#iopub), this.#process.key);
      if (message) this.#listener(message);
    }
  }
}

function executeRequest(code: string, silent: boolean): Message["content"] {
  return { code, silent, store_history: !silent, user_expressions: {}, allow_stdin: false, stop_on_error: false };
}

/** The next frames of a socket; rejects once it is closed. On Deno, zeromq's own wait may never wake, so this polls. */
async function receive(socket: Dealer | Subscriber): Promise<Uint8Array[]> {
  for (let pauseMs = 1; !socket.closed && !socket.readable; pauseMs++) await sleep(Math.min(pauseMs, LONGEST_PAUSE_MS));
  return await socket.receive();
}
