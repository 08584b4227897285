import assert from "node:assert/strict";
import fc from "fast-check";
import { MECHANISM_NAMES, mechanismByName } from "../lib/mechanisms/by_name.ts";
import { replay, trainBank } from "../lib/mod.ts";
import { play } from "../lib/replay/play.ts";
import { makeTrigger } from "../lib/replay/trigger.ts";
import { listening, pathDataset, wander } from "./support.ts";

const dataOf = (points) => pathDataset(points.length, (_, tick) => points[tick]);
const banks = {};
const bankOf = (kind) =>
  banks[kind] ??= listening(() => trainBank(dataOf(wander(1500, 1000)), { seed: 1, workers: 1 })).then(({ result }) =>
    result
  );

/** What was sent at each tick, and what would have been. */
function packetsOf(points, mechanism, threshold) {
  const data = dataOf(points), [track] = data.tracks, packets = [];
  play(track, track.segments[0], mechanism, makeTrigger(threshold, data.tickSeconds, { heartbeatSeconds: 1 }), {
    tick(transmitter, sent, past) {
      const hypothetical = transmitter.packet.slice();
      transmitter.encode(past, hypothetical);
      packets.push([sent, [...transmitter.packet], [...hypothetical]]);
    },
  });
  return packets;
}

const seeds = fc.nat(999), thresholds = fc.double({ min: 0, max: 5, noNaN: true }), runs = { seed: 1, numRuns: 40 };

// The Kalman filter alone sends a position other than the true one.
const EXACT = MECHANISM_NAMES.filter((name) => name !== "kalman");

for (const name of [...MECHANISM_NAMES, `dhsm:${MECHANISM_NAMES.join("+")}`, `dhsm:${EXACT.join("+")}`]) {
  Deno.test(`${name}: changing later samples never changes a packet`, async () => {
    const mechanism = await mechanismByName(name, bankOf);
    fc.assert(
      fc.property(seeds, fc.integer({ min: 1, max: 79 }), thresholds, (seed, kept, threshold) => {
        const points = wander(80, seed), changed = [...points.slice(0, kept), ...wander(100, seed + 1).slice(kept)];
        assert.deepEqual(
          packetsOf(changed, mechanism, threshold).slice(0, kept),
          packetsOf(points, mechanism, threshold).slice(0, kept),
        );
      }),
      runs,
    );
  });

  if (name.includes("kalman")) continue;
  Deno.test(`${name}: at zero latency the error never exceeds the threshold`, async () => {
    const mechanism = await mechanismByName(name, bankOf);
    fc.assert(
      fc.property(seeds, thresholds, (seed, threshold) => {
        const highest = replay(dataOf(wander(200, seed)), { mechanisms: [mechanism], thresholds: [threshold] }).get(
          "max_error",
          0,
        );
        assert.ok(highest <= threshold, `${highest} > ${threshold}`);
      }),
      runs,
    );
  });
}

Deno.test("a history refuses the future, and holds no column that a sender could read ahead", async () => {
  const peeking = {
    ...await mechanismByName("dr0", bankOf),
    sender: () => ({
      encode(past) {
        assert.deepEqual(Reflect.ownKeys(past), []);
        past.position(0, -1);
      },
    }),
  };
  assert.throws(
    () => replay(dataOf(wander(9, 1)), { mechanisms: [peeking], thresholds: [1] }),
    /-1, which is in the future/,
  );
});
