import assert from "node:assert/strict";
import fc from "fast-check";
import { assertNear, pathDataset, wander } from "../../../test/support.ts";
import { constantTurn, deadReckoning, hybrid, kalman, loadDataset, perEntity, replay, replayTrace } from "../../mod.ts";
import { fromRecipe, recipeOf } from "../recipe.ts";
import { transitionOf } from "./transition.ts";

const dr0 = deadReckoning(0), dr1 = deadReckoning(1), dr2 = deadReckoning(2), turn = constantTurn();
const wanderer = (length, seed) => {
  const points = wander(length, seed);
  return pathDataset(length, (_, tick) => points[tick]);
};
const packetsOf = (data, mechanism, threshold, more) =>
  replayTrace(data, { mechanisms: [mechanism], thresholds: [threshold], ...more }).packets.objects();

Deno.test("a hybrid of one model is that model, with one more byte a packet", () => {
  fc.assert(
    fc.property(fc.nat(999), fc.constantFrom(dr0, dr1, dr2, turn, kalman(), hybrid()), (seed, model) => {
      const options = { mechanisms: [model, hybrid([model])], thresholds: [0.5], latenciesMs: [seed % 200] };
      const [alone, within] = replay(wanderer(300, seed), options).objects();
      assert.deepEqual(within, { ...alone, mechanism: `dhsm:${model.name}`, bytes: alone.bytes + alone.packets });
    }),
    { seed: 1, numRuns: 40 },
  );
});

Deno.test("on alternating arcs and parabolas, a hybrid has the right model within two packets", () => {
  const phaseTicks = 600, states = [];
  let [x, y, vx, vy] = [0, 0, 20, 0];
  for (let phase = 0; phase < 8; phase++) {
    const [ax, ay] = [-vx / 15 - vy / 10, -vy / 15 + vx / 10], rate = phase % 4 === 0 ? 0.5 : -0.7;
    const at = (t) => {
      if (phase % 2 === 1) return [x + vx * t + ax * t * t / 2, y + vy * t + ay * t * t / 2, vx + ax * t, vy + ay * t];
      const sin = Math.sin(rate * t), cos = Math.cos(rate * t);
      return [
        x + (vx * sin - vy * (1 - cos)) / rate,
        y + (vy * sin + vx * (1 - cos)) / rate,
        vx * cos - vy * sin,
        vy * cos + vx * sin,
      ];
    };
    for (let tick = 0; tick < phaseTicks; tick++) states.push(at(tick * 0.05));
    [x, y, vx, vy] = at(phaseTicks * 0.05);
  }
  const data = pathDataset(states.length, (_, i) => states[i].slice(0, 2), { velocity: (_, i) => states[i].slice(2) });
  for (const score of ["mean-error", "time-space"]) {
    const packets = packetsOf(data, hybrid([dr1, dr2, turn], { score }), 0.5);
    for (let phase = 1; phase < 8; phase++) {
      const own = packets.filter(({ t }) => t > 30 * phase && t <= 30 * (phase + 1));
      assert.ok(own.length > 2);
      assert.deepEqual(
        [...new Set(own.slice(1).map((row) => row.model))],
        [phase % 2 === 0 ? "turn" : "dr2"],
        `phase ${phase}`,
      );
    }
  }
});

Deno.test("scores are the paper's equations (17) and (10), or the user's own", () => {
  // dr0 errs by 1, 2 and 3 in the three ticks to the next packet, and dr1 not at all.
  const line = pathDataset(9, (t) => [20 * t, 0], { velocity: () => [20, 0] });
  const cases = [
    [{}, 2],
    [{ score: "time-space" }, 0.05 * (0.5 + 1.5 + 2.5)],
    [{ score: "time-space", leastPerceivableError: 1.5 }, 0.05 * (1 + 2.5)],
    [{ score: (errors, tickSeconds) => errors.length + errors.at(-1) * tickSeconds }, 4.15],
  ];
  for (const [options, score] of cases) {
    const [first, second] = packetsOf(line, hybrid([dr1, dr0], { initial: "dr0", ...options }), 2.5);
    assert.deepEqual([first.model, first.score_dr0, second.previous_model, second.model], ["dr0", null, "dr0", "dr1"]);
    assertNear(second.score_dr0, score, 1e-9);
  }
});

Deno.test("the transition keeps its tie rule and margin", () => {
  const next = (options, current, ...scores) =>
    transitionOf(["a", "b", "c"], options)(current, Float64Array.from(scores));
  assert.equal(next({}, 2, 1, 5, 1 + 1e-12), 2);
  assert.equal(next({}, 1, 1 + 1e-12, 5, 1), 0);
  assert.equal(next({ ties: "precedence" }, 2, 1 + 1e-12, 5, 1), 0);
  assert.equal(next({ ties: "precedence" }, 2, 0, 0, 0), 0);
  assert.equal(next({ margin: 0.2 }, 1, 0.85, 1, 2), 1);
  assert.equal(next({ margin: 0.2 }, 1, 0.75, 1, 2), 0);
  assert.equal(next({}, 0, -1, -3, -2), 1);
});

Deno.test("a user's rule sees the scores and the past, and a wrong answer is named", () => {
  const select = ({ scores, past }) => past.tick < 100 && scores.dr0 >= 0 ? "dr0" : "dr2";
  const packets = packetsOf(wanderer(200, 1), hybrid([dr0, dr2], { select }), 1);
  assert.ok(packets.every((row) => row.model === (row.t < 5 ? "dr0" : "dr2")));
  assert.throws(
    () => packetsOf(wanderer(200, 1), hybrid([dr0], { select: () => 3 }), 1),
    /tick \d+: its select gave 3. Return one of dr0/,
  );
  assert.throws(() => packetsOf(wanderer(200, 1), hybrid([dr0], { score: () => NaN }), 1), /its score is NaN/);
  assert.throws(() => hybrid([dr0], { select, margin: 0.1 }), /takes the place of/);
  assert.throws(() => hybrid([dr0], { initial: "dr1" }), /initial model is "dr1"/);
});

Deno.test("entity-centric, each entity has the results of its own mechanism", async () => {
  const data = await loadDataset("nexuiz"), { entity } = data.tracks[0], own = hybrid([dr1, turn], { margin: 0.1 });
  const mixed = await fromRecipe(
    JSON.parse(JSON.stringify(recipeOf(perEntity({ [entity]: own }, { otherwise: dr2 })))),
  );
  const rows = replay(data, { mechanisms: [mixed, own, dr2], thresholds: [24], latenciesMs: [100], by: "entity" })
    .objects();
  assert.deepEqual({ ...rows[0], mechanism: own.name }, rows[1]);
  assert.deepEqual({ ...rows[3], mechanism: "dr2" }, rows[5]);
  assert.throws(
    () => replay(data, { mechanisms: [perEntity({ [entity]: own })], thresholds: [24] }),
    /option otherwise/,
  );
});
