import assert from "node:assert/strict";
import { assertNear } from "../../../test/support.ts";
import { resultTable } from "../../runtime/table.ts";
import { circles } from "../../scheduling/circles.ts";
import { schedule } from "../../scheduling/schedule.ts";
import { inconsistencyFigure } from "./inconsistency_figure.ts";
import { situationsFigure } from "./situations_figure.ts";

const SMALL = { entities: 100, durationSeconds: 20 };
const row = (total, further) => ({ policy: "total-ts", capacity: 1, total, sum_of_squares: 1, max: 1, ...further });

Deno.test("seeds are averaged, with an interval", () => {
  const [mean] = inconsistencyFigure(resultTable([99, 100, 101].map((total, seed) => row(total, { seed })))).values
    .objects();
  // Student's t at two degrees of freedom is 4.303.
  assert.equal(mean.total, 100);
  assertNear(mean.total_high, 100 + 4.303 / Math.sqrt(3), 0.05);
  assertNear(mean.total_low, 100 - 4.303 / Math.sqrt(3), 0.05);
});

Deno.test("different experiments are never averaged", () => {
  const results = schedule(circles(), { ...SMALL, capacities: [1, 2], latenciesMs: [0, 200] });
  assert.throws(() => inconsistencyFigure(results), /also differ in latency_ms/);
  assert.equal(inconsistencyFigure(results, { by: "latency_ms" }).values.numRows(), 20);
});

Deno.test("a misjudged delay gets a line of its own", async () => {
  const rows = ["total-ts", "2norm-ts", "max-ts"].flatMap((policy) =>
    [1, 1.5].map((factor) => row(factor, { policy, assumed_latency_factor: factor }))
  );
  assert.match(await inconsistencyFigure(resultTable(rows)).svg(), /delay overestimated by 50%/);
});

Deno.test("the distribution is drawn from its own rows, and labelled as simulated", async () => {
  assert.match(await situationsFigure(schedule(circles(), { ...SMALL, rows: "distribution" })).svg(), /simulated data/);
  assert.throws(() => situationsFigure(schedule(circles(), SMALL)), /rows: "distribution"/);
});
