// Runs one sweep in a process of its own, and prints what it cost: run.ts PLAN WORKERS [CACHE].

import process from "node:process";
import { setReporter, UNSEEN_PROGRESS } from "../../lib/runtime/reporter.ts";
import { sweep } from "../../lib/sweep/sweep.ts";

const [plan, workers, cache = false] = process.argv.slice(2);
setReporter({ note(): void {}, warn(): void {}, progress: () => UNSEEN_PROGRESS });
const rows = (await sweep(plan, { workers: Number(workers), cache })).numRows();
const { user, system } = process.cpuUsage();
console.log(
  JSON.stringify({ rows, processorSeconds: (user + system) / 1e6, megabytes: process.resourceUsage().maxRSS / 1024 }),
);
