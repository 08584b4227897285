import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { median } from "simple-statistics";
import { SegmentHistory } from "../../lib/mechanisms/history.ts";
import { type Bank, type Dataset, neuroReckoning } from "../../lib/mod.ts";
import { segmentsOf } from "../../lib/tracks/dataset.ts";
import { bestOf, cPeer, cpuSeconds, report, scratchFolder, skip } from "../harness.ts";

const PREDICTIONS = 300_000;

/** A whole packet, from the history to the velocity, at one tick after another. */
export async function benchPrediction(bank: Bank, data: Dataset): Promise<void> {
  const { tickSeconds } = data, [segment] = segmentsOf(data), past = new SegmentHistory(segment, tickSeconds);
  const sender = neuroReckoning(bank).sender({ tickSeconds, threshold: 1, axes: "xy", entity: "" });
  const packet = new Float64Array(6), total = new Float64Array(1);
  const predict = (count: number): void => {
    total[0] = 0;
    for (let i = 0; i < count; i++) {
      SegmentHistory.seek(past, i % segment.length);
      sender.encode(past, packet);
      total[0] += Math.abs(packet[3]) + Math.abs(packet[4]);
    }
  };
  for (let round = 0; round < 500; round++) predict(1000);

  // Most runs this short see no collection, so the median growth of the heap is all that one allocates.
  const growth = (count: number): number => {
    const before = process.memoryUsage().heapUsed;
    predict(count);
    return process.memoryUsage().heapUsed - before;
  };
  const [none, some] = [0, 1000].map((count) => median(Array.from({ length: 51 }, () => growth(count))));
  const detail = `the heap grew by ${some} bytes over 1,000 predictions, and by ${none} over none`;
  report({ name: "Bytes allocated / predictions", value: Math.max(0, some - none) / 1000, atMost: 0, detail });

  const name = "One prediction, ours / the same arithmetic in C, time", c = cPeer("neuro/predict.c");
  if (!c) return skip(name, "needs a C compiler");
  const file = join(scratchFolder(), "bank"), [{ inputScaling, networks }] = bank.sets;
  writeFileSync(
    file,
    Float64Array.from([
      ...inputScaling.centre,
      ...inputScaling.radius,
      ...networks.flatMap(({ weights, outputScaling: { centre, radius } }) => [...weights, ...centre, ...radius]),
      ...segment.velocity[0],
      ...segment.velocity[1],
      ...segment.yawRadians,
    ]),
  );
  const [ours, peer] = await bestOf(3, () => cpuSeconds(() => predict(PREDICTIONS)), () => {
    const [seconds, sum] = c(file, segment.length, PREDICTIONS, tickSeconds).split(" ").map(Number);
    assert.ok(Math.abs(sum / total[0] - 1) < 1e-9, `C's velocities sum to ${sum}, and ours to ${total[0]}`);
    return seconds;
  });
  const [oursUs, peerUs] = [ours, peer].map((seconds) => (1e6 * seconds / PREDICTIONS).toFixed(2));
  report({ name, value: ours / peer, atMost: 2, detail: `${oursUs} µs against ${peerUs} µs` });
}
