import assert from "node:assert/strict";
import { claimTable, scorecard, verdictOf } from "./claim.ts";

const claimOf = (low, high, holds, claim = "a") => ({
  paper: "McCoy 2007",
  claim,
  measure: "m",
  paperValue: 1,
  estimate: { value: low, low, high },
  holds,
});

Deno.test("a verdict needs the whole interval on one side", () => {
  const cases = [
    [1, 2, { above: 0 }, "holds"],
    [-1, 2, { above: 0 }, "undecided"],
    [-2, 0, { above: 0 }, "fails"],
    [1, 2, { below: 0 }, "fails"],
    [1, 2, { above: 0, below: 3 }, "holds"],
    [-1, 4, { above: 0, below: 3 }, "undecided"],
    [null, null, { above: 0 }, "undecided"],
  ];
  for (const [low, high, holds, verdict] of cases) assert.equal(verdictOf(claimOf(low, high, holds)), verdict);
});

Deno.test("the scorecard keeps a claim's rows together, and simulated ones labelled", () => {
  const tables = [["karts", false], ["arena", true]].map(([dataset, simulated]) =>
    claimTable(["a", "b"].map((claim) => claimOf(1, 2, { above: 0 }, claim)), { dataset, simulated, settings: {} })
  );
  assert.deepEqual(
    scorecard(tables).objects().map((row) => `${row.claim} ${row.dataset} ${row.simulated}`),
    ["a karts false", "a arena true", "b karts false", "b arena true"],
  );
});
