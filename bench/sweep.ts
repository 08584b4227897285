// Sweeps: the gain from a second core and from the cache, and memory over an archive. Each figure is that of a whole
// process, its start included.

import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { packagePath } from "../lib/runtime/package.ts";
import { wander } from "../test/support.ts";
import { report, scratchFolder, skip } from "./harness.ts";

interface Cost {
  readonly rows: number;
  readonly seconds: number;
  readonly processorSeconds: number;
  /** What other processes took of the machine meanwhile. A gain by the clock means little unless this is small. */
  readonly othersSeconds: number;
  readonly megabytes: number;
}

const folder = scratchFolder(), SAMPLES_A_FILE = 30_000;

function busySeconds(): number {
  return cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys, 0) / 1000;
}

function costOf(plan: object, workers: number, cache?: string): Cost {
  const path = join(folder, "plan.json"), args = [path, `${workers}`, ...cache ? [join(folder, cache)] : []];
  writeFileSync(path, JSON.stringify({ version: 1, ...plan }));
  const startMs = performance.now(), startBusySeconds = busySeconds();
  const printed = execFileSync(process.execPath, ["run", "-A", packagePath("bench/sweep/run.ts"), ...args], {
    encoding: "utf8",
  });
  const own = JSON.parse(printed), othersSeconds = Math.max(0, busySeconds() - startBusySeconds - own.processorSeconds);
  return { ...own, othersSeconds, seconds: (performance.now() - startMs) / 1000 };
}

function speed(): void {
  const plan = {
    data: "karts",
    mechanisms: ["dr1", "dr2", "turn", "kalman", "dhsm", "nr"],
    thresholds: [0.4, 0.8, 1.6, 3.2],
    latenciesMs: [50, 100, 200],
    vary: { seed: [1, 2], loss: [0, 0.02, 0.05, 0.1] },
  };
  const paired = availableParallelism() >= 2;
  // They take turns, each with an empty cache, and the fastest of three counts.
  const rounds = [0, 1, 2].map((round) =>
    (paired ? [1, 2] : [1]).map((workers) => costOf(plan, workers, `${workers}-${round}`))
  );
  const [one, two] = rounds.reduce((best, round) =>
    best.map((cost, i) => round[i].seconds < cost.seconds ? round[i] : cost)
  );
  const cached = costOf(plan, 1, "1-0");
  report({
    name: "cached sweep / first sweep, processor time",
    value: cached.processorSeconds / one.processorSeconds,
    atMost: 0.1,
    detail: `${cached.processorSeconds.toFixed(2)} s and ${one.processorSeconds.toFixed(1)} s for ${one.rows} rows`,
  });
  const name = "sweep on one worker / on two, time by the clock";
  if (!paired) return skip(name, "this machine has one core");
  report({
    name,
    value: one.seconds / two.seconds,
    atLeast: 1.7,
    detail: `${one.seconds.toFixed(1)} s and ${two.seconds.toFixed(1)} s, while other processes took ` +
      `${one.othersSeconds.toFixed(1)} s and ${two.othersSeconds.toFixed(1)} s of processor time`,
  });
}

function memory(): void {
  mkdirSync(join(folder, "archive"));
  const files = Array.from({ length: 100 }, (_, seed) => {
    const rows = wander(SAMPLES_A_FILE, seed).map(([x, y], tick) => `${tick / 20},${x.toFixed(3)},${y.toFixed(3)}\n`);
    writeFileSync(join(folder, `archive/${seed}.csv`), `t,x,y\n${rows.join("")}`);
    return `archive/${seed}.csv`;
  });
  const [few, many] = [10, 100].map((count) =>
    costOf({ data: files.slice(0, count), mechanisms: ["dr1", "dr2"], thresholds: [1] }, 2, `archive-${count}`)
      .megabytes
  );
  report({
    name: "sweep of 100 files / of 10, peak memory",
    value: many / few,
    atMost: 1.2,
    detail: `${many.toFixed(0)} MB and ${
      few.toFixed(0)
    } MB, on two workers; ${SAMPLES_A_FILE} simulated samples a file`,
  });
}

speed();
memory();
