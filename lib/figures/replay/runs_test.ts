import assert from "node:assert/strict";
import { pathDataset } from "../../../test/support.ts";
import { deadReckoning, replayTrace } from "../../mod.ts";
import { runsOf } from "./runs.ts";

Deno.test("a run's title keeps the mechanism's name as it was given", () => {
  const mechanisms = [{ ...deadReckoning(1), name: "LatencyThreshold" }];
  const trace = replayTrace(pathDataset(9, (t) => [t, 0]), { mechanisms, thresholds: [1], latenciesMs: [0, 100] });
  assert.equal(runsOf("pathFigure", trace)[1].title, "LatencyThreshold, threshold 1, latency 100 ms");
});
