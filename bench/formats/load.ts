// Loads one file in a process of its own, and prints the processor seconds, the peak memory and the rows.

import { readFileSync } from "node:fs";
import process from "node:process";
import { fromCSV } from "arquero";
import { loadDataset } from "../../lib/datasets/load.ts";
import { sampleCount, segmentsOf } from "../../lib/tracks/dataset.ts";
import { cpuSeconds } from "../harness.ts";

const [reader, path] = process.argv.slice(2);
let rows = 0;
const seconds = await cpuSeconds(async () => {
  rows = reader === "arquero"
    ? fromCSV(readFileSync(path, "utf8")).numRows()
    : sampleCount(segmentsOf(await loadDataset(path)));
});
console.log(JSON.stringify({ seconds, peakBytes: 1024 * process.resourceUsage().maxRSS, rows }));
