import assert from "node:assert/strict";
import { pathDataset } from "../../../test/support.ts";
import { occupancyFigure, tracksFigure } from "./mod.ts";

Deno.test("an even walk spends the same time in each square, and its path keeps both ends", () => {
  const walk = pathDataset(2500, (_, tick) => [tick / 100 + 0.005, 0.5]);
  assert.deepEqual([...occupancyFigure(walk).values.array("time_percent")], new Array(25).fill(4));
  const xs = tracksFigure(walk).values.array("x");
  assert.deepEqual([xs[0], xs.at(-1), xs.length < 1002], [0.005, 24.99 + 0.005, true]);
});

Deno.test("an entity that never moves can be drawn", async () => {
  for (const draw of [occupancyFigure, tracksFigure]) {
    assert.doesNotMatch((await draw(pathDataset(9, () => [4, 2])).svg()).replace(/base64,[^)]*/, ""), /NaN/);
  }
});
