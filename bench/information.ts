// The kernel estimate on the walker: its speed against SciPy, its sampling error, and how its cost grows.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { sampleVariance } from "simple-statistics";
import { deadReckoning, informationCurves } from "../lib/mod.ts";
import { packagePath } from "../lib/runtime/package.ts";
import { walker } from "../test/walker.ts";
import { bestOf, pythonPeer, report, scratchFolder, skip } from "./harness.ts";

const SAMPLES = 100_000, SEEDS = 10;
const data = walker(SAMPLES, 1), [{ position, velocity }] = data.tracks[0].segments;

function costOf(samples: number): { seconds: number; megabytes: number } {
  const args = ["run", "-A", packagePath("bench/information/curve.ts"), `${samples}`];
  return JSON.parse(execFileSync(Deno.execPath(), args, { encoding: "utf8" }));
}

const scipy = pythonPeer("information/gaussian_kde.py", ["numpy", "scipy"]), file = join(scratchFolder(), "walker");
writeFileSync(
  file,
  new Uint8Array(Float64Array.from([...position[0], ...velocity[0].map((v) => v * data.tickSeconds)]).buffer),
);
const [ours, theirs] = await bestOf(2, () => costOf(SAMPLES).seconds, () => scipy ? Number(scipy(file)) : Infinity);
const speed = "scipy.stats.gaussian_kde at every sample / one estimate of a 60-lag curve, time";
const milliseconds = (seconds: number): string => `${(1000 * seconds).toFixed(0)} ms`;
if (scipy) {
  const detail = `${theirs.toFixed(0)} s and ${milliseconds(ours)}, on 100,000 samples`;
  report({ name: speed, value: theirs / ours, atLeast: 1000, detail });
} else skip(speed, "needs Python with NumPy and SciPy");

const options = { mechanisms: [deadReckoning(1)], lags: [2, 10, 30, 60], resolution: 1 };
const curves = Array.from({ length: SEEDS }, (_, seed) => informationCurves(data, { ...options, seed }));
const errors = options.lags.flatMap((_, row) =>
  ["stored", "used"].map((name) => Math.sqrt(sampleVariance(curves.map((curve) => curve.get(name, row)))))
);
report({
  name: "sampling error of that estimate, bits",
  value: Math.max(...errors),
  atMost: 0.03,
  detail: `the largest standard deviation over ${SEEDS} seeds, of stored and used at lags ${options.lags.join(", ")}`,
});

const large = costOf(10 * SAMPLES);
report({
  name: "one estimate on 1,000,000 samples / on 100,000, time",
  value: large.seconds / ours,
  atMost: 12,
  detail: `${milliseconds(large.seconds)} and ${milliseconds(ours)}`,
});
report({
  name: "peak memory of a curve on 1,000,000 samples, GB",
  value: large.megabytes / 1024,
  atMost: 1,
  detail: "the whole process, with the making of the data",
});
