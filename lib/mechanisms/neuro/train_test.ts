import assert from "node:assert/strict";
import { assertNear, listening, pathDataset, wander } from "../../../test/support.ts";
import { bankScores, deadReckoning, learningCurves, neuroReckoning, replay, trainBank } from "../../mod.ts";

const wanderer = (length, seed, options?) => {
  const path = wander(length, seed);
  return pathDataset(length, (_, tick) => path[tick], options);
};

Deno.test("a track too short to train on is refused, with the number that it needs", async () => {
  for (const length of [1, 13, 100]) {
    await assert.rejects(trainBank(wanderer(length, 1)), { name: "InputError", message: /too few .* at least 113/ });
  }
});

Deno.test("an entity that never moves gives a bank that sends only heartbeats, and no NaN", async () => {
  const still = pathDataset(1000, () => [3, 4]);
  const { result: bank, warnings } = await listening(() => trainBank(still));
  assert.match(warnings.join(), /never changes/);
  assert.ok(bankScores(bank).objects().every(({ r2, mse }) => r2 === null && mse === 0));
  const mechanisms = [neuroReckoning(bank), deadReckoning(1)];
  const [nr] = replay(still, { mechanisms, thresholds: [1] }).objects();
  assert.deepEqual([nr.packets, nr.max_error], [10, 0]);
  // Having learnt no change, it is first-order dead reckoning on anything that does move.
  const [ours, plain] = replay(wanderer(2000, 2), { mechanisms, thresholds: [1] }).array("packets");
  assert.equal(ours, plain);
});

Deno.test("the rounding error of steady motion is not learnt as a signal", async () => {
  const { result: bank, warnings } = await listening(() => trainBank(pathDataset(1000, (t) => [1e3 + 2.1 * t, -t])));
  assert.match(warnings.join(), /never changes/);
  assert.ok(bankScores(bank).array("r2").every((r2) => r2 === null));
});

Deno.test("r² reaches its closed form for a velocity that decays under noise", async () => {
  // v′ = av + noise, so the best estimate of Δv over i ticks is (aⁱ − 1)v, which explains (1 − aⁱ) / 2 of it.
  const bank = await trainBank(wanderer(20_000, 3), { history: 0, features: "velocity", workers: 1 });
  for (const { horizon, r2, split } of bankScores(bank).objects()) {
    if (split === "training") assertNear(r2, (1 - 0.95 ** horizon) / 2, 0.02, `r² at horizon ${horizon}`);
  }
});

Deno.test("the weights depend on the seed, and not on the workers", async () => {
  const data = wanderer(1500, 4), options = { horizon: 3, epochs: 4 };
  const [one, three] = await Promise.all([1, 3].map((workers) => trainBank(data, { ...options, workers })));
  assert.deepEqual(three, one);
  assert.notDeepEqual((await trainBank(data, { ...options, seed: 2 })).sets, one.sets);
});

Deno.test("training stops six epochs after the best validation error, and keeps that epoch", async () => {
  const rows = learningCurves(await trainBank(wanderer(1500, 5), { horizon: 1 })).objects();
  const validation = rows.filter(({ split }) => split === "validation"), kept = validation.find(({ kept }) => kept);
  assert.equal(kept.standardised_mse, Math.min(...validation.map((row) => row.standardised_mse)));
  assert.equal(validation.at(-1).epoch, kept.epoch + 6);
});

Deno.test("a bank warns on its own training data, and is refused at another tick", async () => {
  const data = wanderer(1500, 6), mechanisms = [neuroReckoning(await trainBank(data, { horizon: 1, epochs: 1 }))];
  const judge = (on) => listening(() => replay(on, { mechanisms, thresholds: [1] }));
  assert.match((await judge(data)).warnings.join(), /own training data/);
  assert.deepEqual((await judge(wanderer(1500, 7))).warnings, []);
  await assert.rejects(judge(wanderer(1500, 7, { tickSeconds: 0.1 })), /trained at 20 Hz .* is at 10 Hz/);
});

Deno.test("bad options are refused by name", async () => {
  const data = wanderer(1500, 1);
  for (
    const [options, message] of [
      [{ horizons: 5 }, /no option "horizons"/],
      [{ horizon: 0 }, /horizon, in ticks, is 0/],
      [{ split: [70, 15, 15] }, /sum to 1/],
      [{ dimensions: 1 }, /dimensions is 1/],
      [{ hidden: 500 }, /too slow/],
      [{ workers: 0 }, /workers is 0/],
      [{ features: { name: "mine", size: 2, extract: (_, out) => out[0] = 1 } }, /left out\[1\] as NaN/],
    ]
  ) await assert.rejects(trainBank(data, options), { name: "InputError", message });
});
