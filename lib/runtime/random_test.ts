import assert from "node:assert/strict";
import { mean, sampleCorrelation, standardDeviation } from "simple-statistics";
import { assertNear } from "../../test/support.ts";
import { seededRandom } from "./random.ts";

const draw = (count, next) => Array.from({ length: count }, (_, i) => next(i));

Deno.test("each distribution has its mean and spread", () => {
  const random = seededRandom(1);
  for (
    const [next, m, sd] of [[random.uniform, 0.5, Math.sqrt(1 / 12)], [random.normal, 0, 1], [
      () => random.exponential(3),
      3,
      3,
    ]]
  ) {
    const values = draw(50_000, next);
    assertNear(mean(values), m, 0.02 * sd);
    assertNear(standardDeviation(values), sd, 0.02 * sd);
  }
});

Deno.test("a stream repeats, and those of neighbouring seeds and labels are unrelated", () => {
  assert.deepEqual(draw(5, seededRandom(3, "a").uniform), draw(5, seededRandom(3, "a").uniform));
  for (const first of [(i) => seededRandom(i).uniform(), (i) => seededRandom(1, "a", i).uniform()]) {
    const values = draw(5001, first);
    assertNear(sampleCorrelation(values.slice(1), values.slice(0, -1)), 0, 0.05);
    assertNear(mean(values), 0.5, 0.02);
  }
});
