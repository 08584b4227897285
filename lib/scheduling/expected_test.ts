import assert from "node:assert/strict";
import { assertNear } from "../../test/support.ts";
import { loadDataset } from "../datasets/load.ts";
import { circles } from "./circles.ts";
import { schedule } from "./schedule.ts";

// From an independent simulation. Another seed moves totals by about 2%, sums of squares by 5% and the highest by 10%.
const EXPECTED = {
  "round-robin": [400_517, 136_286, 4.17],
  "space": [226_048, 23_618, 2.01],
  "total-ts": [170_023, 13_552, 0.70],
  "2norm-ts": [176_721, 10_430, 0.33],
  "max-ts": [184_873, 10_613, 0.21],
};

Deno.test("with no arguments, schedule reproduces the paper's default experiment", () => {
  const rows = schedule().objects();
  assert.deepEqual(rows.map(({ policy }) => policy), Object.keys(EXPECTED));
  for (const { policy, capacity, latency_ms, updates, total, sum_of_squares, max } of rows) {
    assert.deepEqual([capacity, latency_ms, updates], [150, 100, 150 * 40 * 600]);
    assertNear(total / EXPECTED[policy][0], 1, 0.05, `${policy}'s total`);
    assertNear(sum_of_squares / EXPECTED[policy][1], 1, 0.1, `${policy}'s sum of squares`);
    assertNear(max / EXPECTED[policy][2], 1, 0.2, `${policy}'s highest`);
  }
  const [, space, totalTs, twoNormTs, maxTs] = rows;
  assertNear(space.total / totalTs.total, 1.33, 0.02);
  assertNear(space.sum_of_squares / twoNormTs.sum_of_squares, 2.27, 0.07);
  assertNear(space.max / maxTs.max, 8.81, 0.9);
  assert.ok(maxTs.max <= 0.25);
});

Deno.test("at a third of that capacity, SPACE's highest is several times round-robin's", () => {
  const [roundRobin, space] = schedule(circles(), {
    entities: 2000,
    capacities: [10],
    policies: ["round-robin", "space"],
  })
    .array("max");
  assert.ok(space > 3 * roundRobin, `${space} against ${roundRobin}`);
});

Deno.test("on nexuiz, SPACE beats TotalTS as it does in an independent simulation", async () => {
  // From a NumPy version with random draws of its own.
  const expected = { "space": [3_705_618, 138_753_676], "total-ts": [4_005_973, 186_980_251] };
  for (const row of schedule(await loadDataset("nexuiz"), { policies: Object.keys(expected) }).objects()) {
    const [total, squares] = expected[row.policy];
    assertNear(row.total / total, 1, 0.01, `${row.policy}'s total`);
    assertNear(row.sum_of_squares / squares, 1, 0.02, `${row.policy}'s sum of squares`);
  }
});
