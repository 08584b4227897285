import assert from "node:assert/strict";
import { assertNear } from "../../test/support.ts";
import { seededRandom } from "../runtime/random.ts";
import { bootstrap, meanEstimate, studentT95 } from "./interval.ts";

Deno.test("Student's t agrees with its published table", () => {
  for (
    const [degrees, t] of [[1, 12.706], [2, 4.303], [3, 3.182], [4, 2.776], [9, 2.262], [30, 2.042], [1000, 1.962]]
  ) {
    assertNear(studentT95(degrees), t, 0.005);
  }
  assertNear(meanEstimate([1, 2, 3]).high, 2 + 4.303 / Math.sqrt(3), 0.001);
});

Deno.test("a bootstrap interval of ten pieces covers the truth about 95 times in 100", () => {
  const random = seededRandom(1, "coverage");
  let covered = 0;
  for (let trial = 0; trial < 400; trial++) {
    const values = Array.from({ length: 10 }, () => random.normal());
    const { low, high } = bootstrap(
      10,
      (draws) => values.reduce((sum, value, i) => sum + value * draws[i], 0) / 10,
      trial,
    );
    if (low < 0 && high > 0) covered++;
  }
  assertNear(covered / 400, 0.95, 0.03);
});

Deno.test("too few pieces give a value and no interval", () => {
  assert.deepEqual(bootstrap(4, (draws) => draws[0], 1), { value: 1, low: null, high: null });
  assert.deepEqual(meanEstimate([3]), { value: 3, low: null, high: null });
});
