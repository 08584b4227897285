import assert from "node:assert/strict";
import { assertNear, pathDataset, wander } from "../../../test/support.ts";
import { SegmentHistory } from "../history.ts";
import { FEATURE_COUNT, Features, HANDED_COUNT } from "./features.ts";
import { Recall } from "./recall.ts";

const scale = { length: 1, stepTicks: 1, stepSeconds: 0.05 };

/** Calls `visit` at each tick of a path, with its past and its route so far. */
function follow(points, visit) {
  const [segment] = pathDataset(points.length, (_, tick) => points[tick]).tracks[0].segments;
  const past = new SegmentHistory(segment, 0.05), recall = new Recall(scale);
  return points.map((_, tick) => {
    SegmentHistory.seek(past, tick);
    recall.observe(past);
    return visit(past, recall);
  });
}

/** With a view and a velocity that are not derived from the path. */
function inputsOf(points, yawAt) {
  const features = new Features(scale);
  return follow(points, (past, recall) => {
    const viewing = { position: past.position.bind(past), velocity: (axis, ago) => 0.9 * past.velocity(axis, ago) };
    features.values.fill(NaN);
    features.read({ ...viewing, yawRadians: (ago = 0) => yawAt(past.tick - ago) }, recall);
    return [...features.values];
  });
}

Deno.test("every input is filled and varies, none depends on place or heading, and a mirror flips the handed ones", () => {
  const points = wander(300, 2).map(([x, y], tick) => [x, y, Math.max(0, Math.sin(tick / 5))]);
  const yawAt = (tick) => 3 * Math.sin(tick / 9), plain = inputsOf(points, yawAt);
  const turned = inputsOf(points.map(([x, y, z]) => [70 - y, x + 9, z - 4]), (tick) => yawAt(tick) + Math.PI / 2);
  const mirrored = inputsOf(points.map(([x, y, z]) => [x, -y, z]), (tick) => -yawAt(tick));
  for (let i = 0; i < FEATURE_COUNT; i++) {
    assert.ok(new Set(plain.map((values) => values[i])).size > 1, `input ${i} is constant`);
    for (const [tick, values] of plain.entries()) {
      assertNear(turned[tick][i], values[i], 1e-9, `turned input ${i}`);
      assertNear(mirrored[tick][i], i < HANDED_COUNT ? -values[i] : values[i], 1e-9, `mirrored input ${i}`);
    }
  }
});

Deno.test("the precedent is the nearest of all old enough states, also after the oldest are forgotten", () => {
  const points = wander(4500, 3), states = [];
  let found = 0;
  follow(points, (past, recall) => {
    const state = [past.position(0), past.position(1), 0, 0.05 * past.velocity(0), 0.05 * past.velocity(1)];
    states.push(state);
    if (past.tick % 23 !== 0 || Math.hypot(state[3], state[4]) < 0.05) return;
    let best = -1, least = 12;
    for (let tick = Math.max(0, past.tick - 4095); tick <= past.tick - 28; tick++) {
      const distance = Math.hypot(...state.map((value, i) => (value - states[tick][i]) * (i < 3 ? 1 : 6)));
      if (distance < least) [best, least] = [tick, distance];
    }
    assert.equal(recall.precedent(...state), best);
    found += best >= 0;
  });
  assert.ok(found > 50);
});
