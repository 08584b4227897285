// What Jupyter starts as our kernel, with the Deno binary and the connection file as arguments. It runs Deno's kernel,
// to which Jupyter talks directly, and handles the stop button, which arrives here as SIGINT: see interrupt.ts.

import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { ASKED, FORCED, INTERRUPT_FILE } from "./interrupt.ts";
import { spawnKernel } from "./kernel_process.ts";
import { type Connection, openSocket, request } from "./wire.ts";

/** How long a cell may compute without reporting progress before it is ended by force. */
const PATIENCE_MS = 1500;
/** How long the kernel gets to read that it was. */
const NOTICE_MS = 300;

const [deno, connectionFile] = process.argv.slice(2);
const connection: Connection = JSON.parse(readFileSync(connectionFile, "utf8"));
const interruptFile = (scratch: string): string => join(scratch, "interrupt");
const kernel = await spawnKernel(deno, (scratch) => ({
  connectionFile,
  env: {
    [INTERRUPT_FILE]: interruptFile(scratch),
    DENO_V8_FLAGS: [process.env.DENO_V8_FLAGS, "--expose-gc"].filter(Boolean).join(","),
  },
}));

let interrupting = false;
process.on("SIGINT", () => {
  if (interrupting) return;
  interrupting = true;
  interrupt(interruptFile(kernel.scratch)).catch(console.error).finally(() => interrupting = false);
});
// A kernel does not outlive its Jupyter.
const parent = process.ppid;
setInterval(() => process.ppid === parent || kernel.stop(), 1000);

const how = await kernel.ended;
await kernel.stop();
if (how !== "exit status 0") console.error(`The kernel ended: ${how}`);
process.exit(how === "exit status 0" ? 0 : 1);

/** Keeps the interrupt in force until the running cell, and those queued behind it, have ended. */
async function interrupt(file: string): Promise<void> {
  const shell = await openSocket(connection, "shell"), control = await openSocket(connection, "control");
  try {
    // The kernel answers in turn.
    const idle = request(shell, connection, "kernel_info_request", {}).then(() => true);
    for (;;) {
      writeFileSync(file, ASKED);
      if (await Promise.race([idle, sleep(PATIENCE_MS, false)])) return;
      if (statSync(file).size === 0) continue;
      writeFileSync(file, FORCED);
      await request(control, connection, "interrupt_request", {});
      await sleep(NOTICE_MS);
    }
  } finally {
    rmSync(file, { force: true });
    shell.close();
    control.close();
  }
}
