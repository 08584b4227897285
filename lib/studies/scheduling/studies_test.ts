import assert from "node:assert/strict";
import { assertNear, pathDataset } from "../../../test/support.ts";
import { circles } from "../../scheduling/circles.ts";
import { schedule } from "../../scheduling/schedule.ts";
import { schedulingClaims } from "./claims.ts";
import { periodStudy } from "./periods.ts";

Deno.test("each policy settles on the periods of its theorem", async () => {
  const rows = (await periodStudy({ entities: 400, durationSeconds: 300, workers: 1 })).objects();
  assert.equal(rows.length, 3 * 400);
  // A longer period fits too few times into the run to be measured well.
  for (const row of rows.filter((row) => row.optimal_period_seconds < 5)) {
    assertNear(row.period_seconds / row.optimal_period_seconds, 1, 0.04, `${row.policy}, entity ${row.entity}`);
  }
});

Deno.test("a claim's figure is the mean of its ratio over the seeds", async () => {
  const size = { entities: 200, durationSeconds: 45 };
  const claims = (await schedulingClaims(circles(), { ...size, seed: 7, repeats: 2, workers: 1 })).objects();
  const ratios = [7, 8].map((seed) => {
    const totals = schedule(circles(), { ...size, seed, warmUpSeconds: 15, policies: ["space", "total-ts"] }).array(
      "total",
    );
    return totals[0] / totals[1];
  });
  assertNear(claims[0].value, (ratios[0] + ratios[1]) / 2, 1e-12);
  assertNear(claims[0].value_high - claims[0].value, 12.706 * Math.abs(ratios[0] - ratios[1]) / 2, 1e-4);
  assert.equal(claims.length, 12);
  assert.ok(claims.every(({ simulated, dataset }) => simulated && dataset === "circles"));
});

Deno.test("on a dataset without situations, every claim is undecided", async () => {
  const still = pathDataset(400, () => [1, 2]), options = { entities: 30, durationSeconds: 6, workers: 1 };
  const claims = (await schedulingClaims(still, options)).objects();
  assert.equal(claims.length, 9);
  assert.ok(claims.every(({ value, verdict, simulated }) => value === null && verdict === "undecided" && !simulated));
  await assert.rejects(schedulingClaims(still, { ...options, capacity: 2 }), /Give 3 or more/);
});
