// The learned sender: its training time, and the cost of its packets beside neuro-reckoning's.

import { SegmentHistory } from "../lib/mechanisms/history.ts";
import {
  type Dataset,
  holdOut,
  learnedReckoning,
  loadDataset,
  type Mechanism,
  neuroReckoning,
  replay,
  trainBank,
  trainLearned,
} from "../lib/mod.ts";
import { segmentsOf } from "../lib/tracks/dataset.ts";
import { bestOf, cpuSeconds, report } from "./harness.ts";

const THRESHOLDS = [0.4, 0.8, 1.6, 3.2];
const PASSES = 10;

/** Microseconds to fill one packet, with one filled at every tick. */
async function encodingMicroseconds(data: Dataset, mechanism: Mechanism): Promise<number> {
  const packet = new Float64Array(mechanism.fields.length), { tickSeconds } = data;
  let packets = 0;
  const seconds = await cpuSeconds(() => {
    for (let pass = 0; pass < PASSES; pass++) {
      for (const segment of segmentsOf(data)) {
        const sender = mechanism.sender({ tickSeconds, threshold: 0.8, axes: "xy", entity: "kart" });
        const past = new SegmentHistory(segment, tickSeconds);
        for (let tick = 0; tick < segment.length; tick++, packets++) {
          SegmentHistory.seek(past, tick);
          sender.observe?.(past);
          sender.encode(past, packet);
        }
      }
    }
  });
  return 1e6 * seconds / packets;
}

/** Microseconds of a whole replay for each packet sent, which counts the work of the ticks between packets. */
async function replayMicroseconds(data: Dataset, mechanism: Mechanism): Promise<number> {
  let packets = 0;
  const seconds = await cpuSeconds(() => {
    for (let pass = 0; pass < PASSES; pass++) {
      const results = replay(data, { mechanisms: [mechanism], thresholds: THRESHOLDS });
      for (const count of results.array("packets") as number[]) packets += count;
    }
  });
  return 1e6 * seconds / packets;
}

const { training, heldOut } = holdOut(await loadDataset("karts"));
const nr = neuroReckoning(await trainBank(training, { epochs: 2, workers: 1 }));
let learned!: Mechanism;
const seconds = await cpuSeconds(async () => learned = learnedReckoning(await trainLearned(training), { gate: false }));
report({
  name: "learned, training on karts / one minute",
  value: seconds / 60,
  atMost: 1,
  detail: `${seconds.toFixed(1)} processor s`,
});

for (
  const [what, cost] of [["a packet", encodingMicroseconds], ["a replay, per packet", replayMicroseconds]] as const
) {
  const [own, peer] = await bestOf(5, () => cost(heldOut, learned), () => cost(heldOut, nr));
  report({
    name: `learned / nr, time for ${what}`,
    value: own / peer,
    atMost: 5,
    detail: `${own.toFixed(2)} µs and ${peer.toFixed(2)} µs`,
  });
}
