import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { packagePath } from "../lib/runtime/package.ts";

/** One measured ratio, and the bar that it is held to. */
export interface Ratio {
  /** What is divided by what: "dr1 replay / the same loop in C, time". */
  readonly name: string;
  readonly value: number;
  readonly atLeast?: number;
  readonly atMost?: number;
  /** The two measurements behind it, with their units. */
  readonly detail: string;
}

/** Prints a ratio as one line of the benchmark's table. */
export function report({ name, value, atLeast, atMost, detail }: Ratio): void {
  const bar = atLeast !== undefined ? `≥ ${atLeast}` : atMost !== undefined ? `≤ ${atMost}` : "";
  const missed = value < (atLeast ?? -Infinity) || value > (atMost ?? Infinity);
  console.log(`| ${name} | ${Number(value.toPrecision(3))} | ${bar}${missed ? ", missed" : ""} | ${detail} |`);
}

/** Says that a ratio cannot be measured here, such as for want of a C compiler or NumPy. */
export function skip(name: string, reason: string): void {
  console.log(`| ${name} | skipped | | ${reason} |`);
}

/** The processor seconds that `work` takes in this process. Unlike the clock, they do not count a wait for a core. */
export async function cpuSeconds(work: () => unknown): Promise<number> {
  const total = ({ user, system }: NodeJS.CpuUsage): number => (user + system) / 1e6;
  const before = total(process.cpuUsage());
  await work();
  return total(process.cpuUsage()) - before;
}

/** Each contestant's least result over rounds in which they take turns, so that a slow spell hits all alike. */
export async function bestOf(rounds: number, ...contestants: (() => number | Promise<number>)[]): Promise<number[]> {
  const best = contestants.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contestant] of contestants.entries()) best[index] = Math.min(best[index], await contestant());
  }
  return best;
}

/** A folder that is removed when the benchmark ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "reckonlab-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a peer with some arguments, and gives what it prints. */
export type Peer = (...args: (string | number)[]) => string;

/** A C program under bench/, compiled with -O2; or nothing, where there is no compiler. */
export function cPeer(source: string): Peer | undefined {
  if (!succeeds("cc", ["--version"])) return undefined;
  const program = join(scratchFolder(), "peer");
  execFileSync("cc", ["-O2", "-o", program, packagePath(`bench/${source}`), "-lm"]);
  return (...args) => execFileSync(program, args.map(String), { encoding: "utf8" });
}

/** A Python script under bench/, on one thread; or nothing, where Python lacks the `modules` that it imports. */
export function pythonPeer(script: string, modules: readonly string[]): Peer | undefined {
  if (!succeeds("python3", ["-c", `import ${modules.join(", ")}`])) return undefined;
  // Pinning OpenBLAS to an older kernel would slow the peer.
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...rest } = process.env;
  const env = { ...rest, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", MKL_NUM_THREADS: "1" };
  return (...args) =>
    execFileSync("python3", [packagePath(`bench/${script}`), ...args.map(String)], { encoding: "utf8", env });
}

function succeeds(program: string, args: readonly string[]): boolean {
  try {
    execFileSync(program, args, { stdio: "ignore" });
    return true;
  } catch {
    return false;
  }
}
