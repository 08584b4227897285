import assert from "node:assert/strict";
import { assertNear, pathDataset } from "../../../test/support.ts";
import { clairvoyantBound, deadReckoning, replay, trainDecoder } from "../../mod.ts";
import { fromRecipe, recipeOf } from "../recipe.ts";

const circle = (phase) => pathDataset(1500, (t) => [20 * Math.cos(0.4 * t + phase), 20 * Math.sin(0.4 * t + phase)]);

Deno.test("on a circle a decoder goes below the bound of straight paths, from packets of the same size", async () => {
  const thresholds = [0.1], dr1 = deadReckoning(1), data = circle(1.01);
  const bent = await trainDecoder(circle(0), dr1, { thresholds, epochs: 150 });
  const [straight, curved] = replay(data, { mechanisms: [dr1, bent], thresholds }).objects();
  assert.equal(curved.mechanism, "bent-dr1");
  assert.ok(curved.packets < clairvoyantBound(data, { thresholds }).get("packets", 0), `${curved.packets}`);
  assert.equal(curved.bytes / curved.packets, straight.bytes / straight.packets);

  // What it shows depends on the packet and its age alone, whatever was asked before.
  const rebuilt = await fromRecipe(JSON.parse(JSON.stringify(recipeOf(bent))));
  const shown = (mechanism, packet, seconds) => {
    const out = new Float64Array(3);
    mechanism.extrapolate(Float64Array.from(packet), seconds, out);
    return [...out];
  };
  assert.deepEqual(shown(bent, [20, 0, 1, 0, 8, 2], 0), [20, 0, 1]);
  assert.deepEqual(shown(bent, [20, 0, 1, 0, 0, 2], 0.5), [20, 0, 2]);
  assert.deepEqual(shown(bent, [20, 0, 1, 0, 8, 2], 0.5), shown(rebuilt, [20, 0, 1, 0, 8, 2], 0.5));
  assertNear(shown(bent, [20, 0, 1, 0, 8, 2], 0.5)[0], 20 * Math.cos(0.2), 0.15);
  await assert.rejects(trainDecoder(data, bent), /needs a first-order mechanism/);
});
