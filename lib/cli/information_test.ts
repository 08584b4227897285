import assert from "node:assert/strict";
import { listening, reckonlab } from "../../test/support.ts";
import { deadReckoning, informationCurves, loadDataset } from "../mod.ts";

Deno.test("the information command gives the library's numbers", async () => {
  const flags =
    "--mechanism dr1 --lag 2,6 --information-axes y --resolution 20 --estimator ksg --neighbours 3 --algorithm 2 " +
    "--window 1 --evaluation-points 200 --rounding vx=50,vy=50 --seed 3 --format json";
  const { stdout } = await reckonlab("information", "nexuiz", ...flags.split(" ")), data = await loadDataset("nexuiz");
  const { result } = await listening(() =>
    informationCurves(data, {
      mechanisms: [deadReckoning(1)],
      lags: [2, 6],
      informationAxes: "y",
      resolution: 20,
      estimator: "ksg",
      neighbours: 3,
      algorithm: 2,
      windowSeconds: 1,
      evaluationPoints: 200,
      rounding: { vx: 50, vy: 50 },
      seed: 3,
    })
  );
  assert.deepEqual(JSON.parse(stdout), result.objects());
});

Deno.test("the information command tells bad usage from bad input", async () => {
  for (const [flags, status, message] of [["--rounding 20", 2, /vx=20/], ["--lag 100000", 1, /too short/]]) {
    const run = await reckonlab("information", "nexuiz", ...flags.split(" "));
    assert.equal(run.status, status);
    assert.match(run.stderr, message);
  }
});

Deno.test("--axes alone says what the information is about", async () => {
  const printed = async (...flags) =>
    (await reckonlab("information", "nexuiz", "--lag", "5", "--mechanism", "dr1", ...flags)).stdout;
  const [alongX, alongY] = [await printed(), await printed("--information-axes", "y")];
  assert.notEqual(alongX, alongY);
  assert.equal(await printed("--axes", "y"), alongY);
  assert.equal(await printed("--axes", "xy", "--information-axes", "x"), alongX);
});
