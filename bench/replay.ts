import assert from "node:assert/strict";
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { type Dataset, deadReckoning, loadDataset, replay, type ReplayOptions } from "../lib/mod.ts";
import { segmentsOf } from "../lib/tracks/dataset.ts";
import { fingerprint } from "../lib/tracks/fingerprint.ts";
import { makeSegment } from "../lib/tracks/segment.ts";
import { bestOf, cPeer, cpuSeconds, report, scratchFolder, skip } from "./harness.ts";

const SMALL = 1_000_000, LARGE = 10_000_000, THRESHOLD = 1.6;
const karts = await loadDataset("karts"), options = { mechanisms: [deadReckoning(1)], thresholds: [THRESHOLD] };
const networked: ReplayOptions = { ...options, latenciesMs: [100], jitterMs: 30, loss: 0.05 };

/** The kart races driven end to end, over and over. Its fingerprint, which a dataset pays for once, is taken here. */
function longDrive(samples: number): Dataset {
  const position = [0, 1].map((axis) => {
    const steps = segmentsOf(karts).flatMap((segment) => [...segment.velocity[axis].subarray(1)]);
    const column = new Float64Array(samples);
    for (let i = 1; i < samples; i++) column[i] = column[i - 1] + steps[i % steps.length] * karts.tickSeconds;
    return column;
  });
  const segments = [makeSegment({ startSeconds: 0, position }, karts.tickSeconds)];
  const data = { ...karts, tracks: [{ entity: "kart", session: "1", rows: samples, segments }] };
  fingerprint(data);
  return data;
}

const nanoseconds = (seconds: number, samples: number): string => `${(1e9 * seconds / samples).toFixed(1)} ns`;
const small = longDrive(SMALL), large = longDrive(LARGE);
const timed = (data: Dataset) => (): Promise<number> => cpuSeconds(() => replay(data, options));

const peer = cPeer("replay/dr1.c"), againstC = "dr1 replay / the same loop in C, time";
if (peer) {
  const file = join(scratchFolder(), "columns"), [{ position, velocity }] = segmentsOf(large);
  for (const column of [position[0], position[1], velocity[0], velocity[1]]) {
    appendFileSync(file, new Uint8Array(column.buffer));
  }
  const inC = (): number[] => peer(file, LARGE, THRESHOLD).split(" ").map(Number);
  assert.equal(replay(large, options).get("packets", 0), inC()[1]);
  const [ours, theirs] = await bestOf(7, timed(large), () => inC()[0]);
  const detail = `${nanoseconds(ours, LARGE)} and ${nanoseconds(theirs, LARGE)} a sample`;
  report({ name: againstC, value: ours / theirs, atMost: 2, detail });
} else skip(againstC, "no C compiler");

const [longer, shorter] = await bestOf(3, timed(large), timed(small));
report({
  name: "dr1 replay, 10 million / 1 million samples, time",
  value: longer / shorter,
  atMost: 12,
  detail: `${nanoseconds(longer, LARGE)} and ${nanoseconds(shorter, SMALL)} a sample`,
});

/** The most memory in use while a replay runs, as seen from inside its sender. */
function peakMegabytes(data: Dataset): number {
  const { gc } = globalThis as unknown as { gc(): void }, dr1 = deadReckoning(1), every = data.tracks[0].rows / 5;
  const inUse = (): number => {
    gc();
    const { heapUsed, external } = process.memoryUsage();
    return (heapUsed + external) / 2 ** 20;
  };
  let peak = 0;
  const watched = {
    ...dr1,
    sender: (context: Parameters<typeof dr1.sender>[0]) => ({
      ...dr1.sender(context),
      observe(past: { tick: number }): void {
        if ((past.tick + 1) % every === 0) peak = Math.max(peak, inUse());
      },
    }),
  };
  replay(data, { ...networked, mechanisms: [watched], measures: ["percentiles", "consistency", "jumps", "delivery"] });
  return peak;
}

const [less, more] = [peakMegabytes(small), peakMegabytes(large)];
report({
  name: "Replay over a network with all measures, 10 million / 1 million samples, live memory",
  value: more / less,
  atMost: 1.02,
  detail: `${more.toFixed(1)} and ${less.toFixed(1)} MB, with both datasets loaded`,
});
