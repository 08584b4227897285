import assert from "node:assert/strict";
import { listening, pathDataset, wander } from "../../../test/support.ts";
import { confidenceGate, deadReckoning, InputError, kalman, replay } from "../../mod.ts";
import { sketchOf } from "../../tracks/sketch.ts";
import { decideGate } from "./validation.ts";

const dr1 = deadReckoning(1), dataOf = (points) => pathDataset(points.length, (_, tick) => points[tick]);
const packets = (data, mechanism, thresholds) => replay(data, { mechanisms: [mechanism], thresholds }).array("packets");

/** Turns the sent velocity to the left, by an angle that may depend on the speed and the threshold. */
const steering = (angleAt) => ({
  ...dr1,
  name: "steering",
  sender: ({ threshold }) => ({
    encode(past, out) {
      const vx = past.velocity(0), vy = past.velocity(1), angle = angleAt(Math.hypot(vx, vy), threshold);
      const cos = Math.cos(angle), sin = Math.sin(angle);
      out.set([past.position(0), past.position(1), 0, vx * cos - vy * sin, vx * sin + vy * cos, 0]);
    },
  }),
});

/** Anticlockwise round a circle, at 10 units a second for 20 s and then at 20, by turns. */
function circling(phase) {
  let angle = phase;
  return pathDataset(3200, (_, tick) => {
    angle += (Math.floor(tick / 400) % 2 ? 20 : 10) * (1 + 0.01 * Math.sin(tick / 30 + phase)) * 0.05 / 20;
    return [20 * Math.cos(angle), 20 * Math.sin(angle)];
  });
}

Deno.test("the gate keeps a mechanism at the threshold where it helps, and gives dr1 where it harms", () => {
  const mechanism = steering((_, threshold) => threshold < 1 ? -0.2 : 0.3), thresholds = [0.5, 2], data = circling(1);
  const gated = confidenceGate(circling(0), mechanism, { thresholds });
  const [own, plain] = [packets(data, mechanism, thresholds), packets(data, dr1, thresholds)];
  assert.ok(own[0] > plain[0] && own[1] < plain[1]);
  assert.deepEqual([gated.name, packets(data, gated, thresholds)], ["gated-steering", [plain[0], own[1]]]);
});

Deno.test("a mechanism that helps only at speed is gated into one that beats both it and dr1", () => {
  const mechanism = steering((speed) => speed > 15 ? 0.2 : -0.2), data = circling(1), thresholds = [0.5];
  const [gated, ...others] = [confidenceGate(circling(0), mechanism, { thresholds }), mechanism, dr1]
    .map((each) => packets(data, each, thresholds)[0]);
  assert.ok(gated < 0.9 * Math.min(...others), `${gated} against ${others}`);
});

Deno.test("validation counts the packets that a replay does, and a short recording opens nothing", () => {
  const mechanism = steering(() => 0.1), data = dataOf(wander(900, 1)), thresholds = [0.2, 3, 500];
  const { verdicts } = decideGate(data, mechanism, thresholds);
  assert.deepEqual(verdicts.map((verdict) => verdict.packets), packets(data, mechanism, thresholds));
  assert.deepEqual(verdicts.map((verdict) => verdict.dr1Packets), packets(data, dr1, thresholds));
  assert.ok(!decideGate(dataOf(wander(20, 1)), mechanism, [1]).verdicts[0].open.includes(true));
});

Deno.test("validation follows a packet that does not start at the true position", () => {
  const mechanism = kalman({ positionNoise: 1, accelerationNoise: 5 }), data = circling(0), thresholds = [0.5, 2];
  const { verdicts } = decideGate(data, mechanism, thresholds);
  assert.deepEqual(verdicts.map((verdict) => verdict.packets), packets(data, mechanism, thresholds));
});

Deno.test("far from its thresholds it is dr1 and says so once; data used twice draws a warning", async () => {
  const mechanism = steering(() => 0.2), validation = circling(0), data = circling(1);
  const gated = confidenceGate(validation, mechanism, { thresholds: [0.5] });
  const far = await listening(() => [packets(data, gated, [5]), packets(data, gated, [5])]);
  assert.deepEqual([far.result[0], far.warnings.length], [packets(data, dr1, [5]), 1]);
  assert.match((await listening(() => packets(validation, gated, [0.5]))).warnings[0], /in-sample/);
  const trained = { ...mechanism, trainedOn: [sketchOf(validation)] };
  assert.match((await listening(() => confidenceGate(validation, trained))).warnings[0], /trusts it too far/);
  assert.throws(() => confidenceGate(validation, deadReckoning(2)), /needs a first-order mechanism/);
  assert.throws(() => confidenceGate(validation, mechanism, { thresholds: [0] }), InputError);
});
