import { type ChildProcess, spawn } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { packagePath } from "../lib/runtime/package.ts";
import { wander } from "./support.ts";

/** A name that a shell, a glob, Slurm's log patterns and a hybrid's list of models would each misread. */
export const AWKWARD = `it's a "b" $HOME \`c\` %j [1]+x`;

/** Options that train a bank in a moment. */
export const QUICK_BANK = { horizon: 2, hidden: 2, epochs: 2, exemplars: 400 };

/** Writes files by their paths under `folder`. What is not text is written as JSON. */
export function writeFiles(folder: string, files: Readonly<Record<string, unknown>>): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
}

/** A simulated wanderer, as CSV. */
export function wanderCsv(seed: number, length: number = 800): string {
  return `t,x,y\n${wander(length, seed).map(([x, y], tick) => `${tick / 20},${x},${y}\n`).join("")}`;
}

/** A user's module that holds the last position, times `gain`. `onSender` is code to run for each segment. */
export function moduleText(name: string, { head = "", gain = "1", onSender = "" } = {}): string {
  return `${head}
export default {
  name: "${name}",
  fields: [{ name: "x", axes: "x" }, { name: "y", axes: "y" }],
  sender(context) {
    ${onSender};
    return { encode(past, out) { out[0] = past.position(0); out[1] = past.position(1); } };
  },
  extrapolate(packet, seconds, out) { out[0] = ${gain} * packet[0]; out[1] = packet[1]; },
};
`;
}

/** Code that keeps a thread waiting, at no cost. */
export function pause(ms: number): string {
  return `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${ms})`;
}

/** The paths of the results in a cache. */
export function storedResults(cache: string): string[] {
  const folder = join(cache, "sweep-results");
  if (!existsSync(folder)) return [];
  const below = (path: string): string[] =>
    readdirSync(path, { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() ? below(join(path, entry.name)) : entry.name.endsWith(".jsonl") ? join(path, entry.name) : []
    );
  return below(folder).sort();
}

export interface Running {
  readonly child: ChildProcess;
  readonly ended: Promise<{ status: number | null; stdout: string; stderr: string }>;
}

/** Starts `reckonlab sweep` in a folder, with CSV as its output. */
export function startSweep(cwd: string, args: readonly string[], env: object = {}): Running {
  const command = ["run", "-A", packagePath("lib/cli/main.ts"), "sweep", "--format=csv", ...args];
  const child = spawn(process.execPath, command, {
    cwd,
    env: { ...process.env, NO_COLOR: "1", ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  let stdout = "", stderr = "";
  child.stdout.on("data", (chunk) => stdout += chunk);
  child.stderr.on("data", (chunk) => stderr += chunk);
  return { child, ended: new Promise((resolve) => child.on("close", (status) => resolve({ status, stdout, stderr }))) };
}
