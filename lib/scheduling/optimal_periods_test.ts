import assert from "node:assert/strict";
import { assertNear, listening } from "../../test/support.ts";
import { seededRandom } from "../runtime/random.ts";
import { optimalPeriods } from "./optimal_periods.ts";

const RATES = [0.5, 2, 8, 30], LINEAR = RATES.map((rate) => (t) => rate * t);
const IDEAL = { capacity: 0.1, latencyMs: 0, leastPerceivableError: 0 };
const periodsOf = (growths, options) => [...optimalPeriods(growths, options).array("period_seconds")];

/** Periods in proportion to `weights` that send four updates a second. */
function assertProportional(periods, weights) {
  const scale = weights.reduce((sum, weight) => sum + 1 / weight, 0) / 4;
  weights.forEach((weight, i) => assertNear(periods[i] / (weight * scale), 1, 1e-3, `period ${i}`));
}

Deno.test("for errors a·t, the periods have the closed forms of both theorems", () => {
  // (7) is a p²/2 under I = x, and 3a²p⁴/4 under I = x²; (8) is a p²/2.
  const roots = RATES.map((rate) => rate ** -0.5);
  assertProportional(periodsOf(LINEAR, IDEAL), roots);
  assertProportional(periodsOf(LINEAR, { ...IDEAL, impact: (x) => x * x }), roots);
  assertProportional(periodsOf(LINEAR, { ...IDEAL, objective: "max" }), roots);
  const quadratic = RATES.map((rate) => (t) => rate * t * t);
  assertProportional(periodsOf(quadratic, IDEAL), RATES.map((rate) => rate ** (-1 / 3)));
});

Deno.test("with a delay and ε, no exchange of updates between two entities does better", () => {
  const delay = 0.1, least = 0.4, rates = [0.5, 1, 2, 3.5], growths = rates.map((rate) => (t) => rate * t);
  const area = (i, period) => Math.max(0, rates[i] * ((period + delay) ** 2 - (least / rates[i]) ** 2) / 2);
  const costs = [
    [{}, (periods) => periods.reduce((sum, p, i) => sum + area(i, p) / p, 0)],
    [{ impact: (x) => x ** 3 }, (periods) => periods.reduce((sum, p, i) => sum + area(i, p) ** 3 / p, 0)],
    [{ objective: "max" }, (periods) => Math.max(...periods.map((p, i) => area(i, p)))],
  ];
  const random = seededRandom(1);
  for (const [options, cost] of costs) {
    const table = optimalPeriods(growths, { capacity: 0.1, leastPerceivableError: least, ...options });
    const periods = [...table.array("period_seconds")];
    assertNear(periods.reduce((sum, period) => sum + 1 / period, 0), 4, 1e-9, "updates a second");
    periods.forEach((period, i) => assertNear(table.get("inconsistency", i), area(i, period), 2e-3));
    for (let trial = 0; trial < 200; trial++) {
      const [from, to] = random.shuffle([0, 1, 2, 3]), moved = (0.01 + 0.2 * random.uniform()) / periods[from];
      const other = periods.map((period, i) => 1 / (1 / period + (i === to ? moved : i === from ? -moved : 0)));
      assert.ok(cost(other) > cost(periods));
    }
  }
});

Deno.test("spare capacity leaves no situation, and an entity at rest needs no update", () => {
  const ample = optimalPeriods([(t) => 0.1 * t, (t) => 0.2 * t], { capacity: 1 });
  assert.deepEqual([...ample.array("inconsistency")], [0, 0]);
  assert.deepEqual(periodsOf([(t) => 0.1 * t, (t) => 0.2 * t], { capacity: 5 }), [0.025, 0.025]);
  const [moving, resting] = periodsOf([(t) => 0.5 * t, () => 0], { capacity: 0.01 });
  assertNear(moving, 2.5, 1e-9);
  assert.equal(resting, null);
});

Deno.test("what the theorems do not cover is refused, or warned of", async () => {
  assert.throws(() => optimalPeriods([(t) => 1 + Math.sin(t)], IDEAL), /Entity 0's error falls/);
  assert.throws(() => optimalPeriods([() => NaN], IDEAL), /Return 0 or more/);
  assert.throws(() => optimalPeriods(LINEAR, { ...IDEAL, impact: Math.log1p }), /grows more slowly/);
  assert.throws(() => optimalPeriods(LINEAR, { capacity: 0 }), /capacity/);
  assert.throws(() => optimalPeriods([3], IDEAL), /Give a function/);
  const { warnings } = await listening(() => optimalPeriods(LINEAR, { capacity: 0.1 }));
  assert.match(warnings[0], /3 entities is above ε/);
});
