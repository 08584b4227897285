import assert from "node:assert/strict";
import { assertNear, inScratch, listening, pathDataset, wander } from "../../../test/support.ts";
import { bankScores, loadBank, neuroCost, neuroReckoning, replay, saveBank, trainBank } from "../../mod.ts";
import { SegmentHistory } from "../history.ts";
import { fromRecipe, recipeOf } from "../recipe.ts";

function packetAt(mechanism, data, tick, entity = "a") {
  const past = new SegmentHistory(data.tracks[0].segments[0], data.tickSeconds), packet = new Float64Array(6);
  SegmentHistory.seek(past, tick);
  mechanism.sender({ tickSeconds: data.tickSeconds, threshold: 1, axes: "xy", entity }).encode(past, packet);
  return packet;
}

/** Round a circle at 10 units and `rate` radians a second, climbing by a sine. */
const circling = (rate) =>
  pathDataset(1500, (t) => [10 / rate * Math.sin(rate * t), -10 / rate * Math.cos(rate * t), Math.sin(rate * t)], {
    velocity: (t) => [10 * Math.cos(rate * t), 10 * Math.sin(rate * t), rate * Math.cos(rate * t)],
  });

Deno.test("on a circle, the velocity turns by half the horizon's angle, at the present speed or the chord's", async () => {
  const data = circling(1), bank = await trainBank(data, { history: 0, workers: 1 }), heading = 0.05 * 20;
  for (const horizon of [4, 10]) {
    const chord = 10 * Math.sin((horizon + 1) * 0.025) / ((horizon + 1) * Math.sin(0.025));
    for (const [aggregation, speed] of [["current-speed", 10], ["predicted-speed", chord]]) {
      const [x, , , vx, vy, vz] = packetAt(neuroReckoning(bank, { horizon, aggregation }), data, 20);
      assertNear(Math.atan2(vy, vx), heading + horizon * 0.025, 1e-4, "the direction");
      assertNear(Math.hypot(vx, vy), speed, 1e-3, "the speed");
      assert.deepEqual([x, vz], [10 * Math.sin(1), Math.cos(1)]);
    }
  }
});

Deno.test("in three dimensions, the climb is predicted too", async () => {
  const data = circling(1), bank = await trainBank(data, { history: 0, dimensions: 3, horizon: 4, workers: 1 });
  const mean = [0, 1, 2, 3, 4].reduce((sum, ahead) => sum + Math.cos(1 + 0.05 * ahead), 0) / 5;
  assertNear(packetAt(neuroReckoning(bank, { aggregation: "predicted-speed" }), data, 20)[5], mean, 1e-3);
  assert.ok(bankScores(bank).objects().some(({ component, r2 }) => component === "z" && r2 > 0.999));
});

Deno.test("each entity gets its own networks, and can borrow another's", async () => {
  const [left, right] = [circling(1), circling(-1)];
  const both = { ...left, tracks: [left.tracks[0], { ...right.tracks[0], entity: "b" }] };
  const bank = await trainBank(both, { perEntity: true, history: 0, horizon: 2, features: "velocity" });
  const turn = (options, entity) => Math.sign(packetAt(neuroReckoning(bank, options), left, 0, entity)[4]);
  assert.deepEqual([turn({}, "a"), turn({}, "b"), turn({ entity: "b" }, "a")], [1, -1, -1]);
  assert.throws(() => turn({}, "c"), /no networks for entity "c"/);
});

Deno.test("a user's extractor and policy are used, and the extractor is asked for again after loading", () =>
  inScratch(async (folder) => {
    const features = { name: "vx", size: 1, extract: (past, out) => out[0] = past.velocity(0) }, data = circling(1);
    const bank = await trainBank(data, { features, horizon: 1, epochs: 2 });
    const halted = neuroReckoning(bank, { aggregation: (_, out) => out.fill(0) });
    assert.deepEqual([[...packetAt(halted, data, 9).slice(3)], recipeOf(halted)], [[0, 0, 0], undefined]);
    await saveBank(bank, `${folder}/bank.json`);
    const loaded = await loadBank(`${folder}/bank.json`);
    assert.throws(() => neuroReckoning(loaded), /needs the feature extractor "vx"/);
    assert.deepEqual(packetAt(neuroReckoning(loaded, { features }), data, 9), packetAt(neuroReckoning(bank), data, 9));
  }));

Deno.test("nr is rebuilt from its recipe's JSON", async () => {
  const data = circling(1), original = neuroReckoning(await trainBank(data, { epochs: 1 }), { horizon: 3 });
  const rebuilt = await fromRecipe(JSON.parse(JSON.stringify(recipeOf(original))));
  const run = async (nr) =>
    (await listening(() => replay(data, { mechanisms: [nr], thresholds: [1] }))).result.objects();
  assert.deepEqual(await run(rebuilt), await run(original));
});

Deno.test("scored on its own data by the sender's code, a bank has the error that training found", async () => {
  const path = wander(2000, 1), data = pathDataset(2000, (_, tick) => path[tick]);
  const bank = await trainBank(data, { horizon: 3, epochs: 3 });
  const { result, warnings } = await listening(() => bankScores(bank, { heldOut: data }).objects());
  assert.match(warnings.join(), /own training data/);
  const whole = result.filter(({ split }) => split === "held-out");
  assert.equal(whole.length, 6);
  for (const { horizon, component, mse, exemplars } of whole) {
    const parts = result.filter((row) => row.horizon === horizon && row.component === component).slice(0, 3);
    assertNear(parts.reduce((sum, row) => sum + row.mse * row.exemplars, 0) / (mse * exemplars), 1, 1e-6);
  }
});

Deno.test("the default bank has 1,540 parameters, and costs 3491 + 80·Te + 2·Ts flops", async () => {
  const bank = await trainBank(circling(1), { epochs: 1 });
  assert.equal(bank.sets[0].networks.flatMap(({ weights }) => weights).length, 1540);
  for (const cost of [neuroCost(), neuroCost(bank)]) {
    const total = (column) => cost.array(column).reduce((a, b) => a + b);
    assert.deepEqual(["flops", "exponentials", "square_roots", "parameters"].map(total), [3491, 80, 2, 1540]);
  }
  const [k, q, m, d] = [5, 7, 4, 3];
  const tableII = [12 * d * (k + 1), m * q * (4 + 6 * d + 4 * d * k), 6 * q * d, q * d, 2 * d * (q + 1), 6 * d - 1];
  assert.deepEqual(neuroCost({ history: k, horizon: q, hidden: m, dimensions: d }).array("flops"), tableII);
});
