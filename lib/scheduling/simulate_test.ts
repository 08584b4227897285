import assert from "node:assert/strict";
import { assertNear } from "../../test/support.ts";
import { deadReckoning } from "../mechanisms/dead_reckoning.ts";
import { seededRandom } from "../runtime/random.ts";
import { makeSegment } from "../tracks/segment.ts";
import { CircleWorld } from "./circle_world.ts";
import { circles } from "./circles.ts";
import { Distribution } from "./distribution.ts";
import { POLICY_NAMES, policyByName } from "./policies.ts";
import { RecordedWorld } from "./recorded_world.ts";
import { simulate } from "./simulate.ts";

/** Entities that follow these paths along x, a second a frame, under dr0. Those that end begin again. */
function worldOf(paths) {
  const parts = paths.map((xs) => ({
    track: { entity: "a", session: "1" },
    segment: makeSegment({ startSeconds: 0, position: [Float64Array.from(xs), new Float64Array(xs.length)] }, 1),
  }));
  let cast = 0;
  const next = () => parts[cast++ % parts.length];
  const context = { tickSeconds: 1, threshold: 1, axes: "xy" };
  return new RecordedWorld({ first: next, next }, paths.length, deadReckoning(0), context);
}

const line = (speed, length) => Array.from({ length }, (_, frame) => speed * frame);

/** Runs a world, and gives the outcome with each update sent and each shown, as [frame, entity, sent frame]. */
function watch(world, { policy, delayFrames = 0, delayOf = () => delayFrames, frameSeconds = 1, ...rest }) {
  const sent = [], shown = [], { advance, send, show } = Object.getPrototypeOf(world);
  let now = 0;
  world.advance = (frame, replaced) => advance.call(world, now = frame, replaced);
  world.send = (entity, out) => (now > 0 && sent.push([now, entity]), send.call(world, entity, out));
  world.show = (entity, packet, frame) => (shown.push([now, entity, frame]), show.call(world, entity, packet, frame));
  const outcome = simulate(world, {
    policy: typeof policy === "string" ? policyByName(policy) : policy,
    link: { arrivalMs: (ms) => ms + 1000 * frameSeconds * delayOf(now) },
    delayFrames,
    frameSeconds,
    warmUpFrames: 0,
    seed: 1,
    ...rest,
  });
  return { ...outcome, sent, shown };
}

Deno.test("three entities, worked by hand, have these situations under round-robin", () => {
  // They move at 1, 2 and 4 a frame. One update a frame goes to A, B, C, A, … and takes a frame. So at frames 1 to 7:
  //   A  1  1  2  3  1  2  3     with ε = 2:  2 + 3, and 2 + 3
  //   B  2  4  2  4  6  2  4                  all seven, 24
  //   C  4  8 12  4  8 12  4                  all seven, 52
  const run = { entities: 3, capacity: 1, delayFrames: 1, frames: 7, policy: "round-robin" };
  const paths = [line(1, 8), line(2, 8), line(4, 8)], distribution = new Distribution();
  const { situations, sent } = watch(worldOf(paths), { ...run, leastPerceivableError: 2, distribution });
  assert.deepEqual(sent.map(([, entity]) => entity), [0, 1, 2, 0, 1, 2, 0]);
  assert.deepEqual(situations.summary(), { situations: 4, total: 86, sum_of_squares: 25 + 25 + 576 + 2704, max: 52 });
  assert.deepEqual(situations.summary(0, 1), { situations: 2, total: 10, sum_of_squares: 50, max: 5 });
  const above = new Map(distribution.exceedances().map(({ level, count }) => [level, count]));
  assert.deepEqual([4.9, 5, 23, 24, 51, 52].map((level) => above.get(level)), [4, 2, 2, 1, 1, 0]);
  // With ε = 5 and three frames of warm-up: B's 6, and C's 8 + 12.
  const late = watch(worldOf(paths), { ...run, leastPerceivableError: 5, warmUpFrames: 3 });
  assert.deepEqual(late.situations.summary(), { situations: 2, total: 26, sum_of_squares: 436, max: 20 });
  assert.deepEqual([...late.updates], [2, 1, 1]);
});

Deno.test("the policies choose among three entities as worked by hand", () => {
  // Speeds 1, 2 and 5, with no delay. After w frames, the distance is v·w and the inconsistency v·w(w + 1)/2.
  const choices = (policy) =>
    watch(worldOf([line(1, 7), line(2, 7), line(5, 7)]), {
      entities: 3,
      capacity: 1,
      frames: 6,
      leastPerceivableError: 0.5,
      policy,
    }).sent.map(([, entity]) => "ABC"[entity]).join("");
  // (1, 2, 5), (2, 4, 5), (3, 6, 5), (4, 2, 10), and then a tie.
  assert.equal(choices("space").slice(0, 4), "CCBC");
  // (1, 2, 5), (3, 6, 5), (6, 2, 15), (10, 6, 5), (1, 12, 15), (3, 20, 5).
  assert.equal(choices("max-ts"), "CBCACB");
  // v·w(w − 1)/2: a tie at zero goes to the farthest; (1, 2, 0), (3, 0, 5), (6, 2, 0), (0, 6, 5), (1, 0, 15).
  assert.equal(choices("total-ts"), "CBCABC");
});

Deno.test("the forecast is expression (13), without the frames before the last update arrives", () => {
  const seen = [];
  const policy = {
    name: "spy",
    prioritize: (forecast) => void seen.push([forecast.ageSeconds[0], forecast.distance[0], forecast.inconsistency[0]]),
  };
  watch(worldOf([line(1, 6)]), {
    entities: 1,
    capacity: 0,
    frames: 5,
    delayFrames: 2,
    leastPerceivableError: 2,
    policy,
  });
  // Under dr0 the gap at age w is w at every frame ahead. B has min(w, 2) frames, and A those from age 3.
  assert.deepEqual(seen, [[1, 1, 0], [2, 2, 4], [3, 3, 3 + 6], [4, 4, 7 + 8], [5, 5, 12 + 10]]);
});

Deno.test("the circles' fast arithmetic agrees with dr1 on sines and cosines", () => {
  const entities = 30, frames = 600, frameSeconds = 0.025;
  const make = () => new CircleWorld(circles({ redrawSeconds: 0, angularSpeeds: [0.2, 1.5] }), entities, 3);
  const parts = Array.from({ length: entities }, (_, entity) => {
    const { radius, angular_speed: omega } = make().describe(entity);
    const wave = (scale, of) =>
      Float64Array.from({ length: frames + 1 }, (_, k) => scale * of(omega * k * frameSeconds));
    const position = [wave(radius, Math.cos), wave(radius, Math.sin)];
    const velocity = [wave(-radius * omega, Math.sin), wave(radius * omega, Math.cos)];
    return { track: {}, segment: makeSegment({ startSeconds: 0, position, velocity }, frameSeconds) };
  });
  for (const policy of POLICY_NAMES) {
    for (const delayFrames of [0, 1, 6]) {
      let cast = 0;
      const context = { tickSeconds: frameSeconds, threshold: 1, axes: "xy" };
      const slow = new RecordedWorld({ first: () => parts[cast++] }, entities, deadReckoning(1), context);
      const run = { entities, frames, frameSeconds, capacity: 2, leastPerceivableError: 0.1, policy, delayFrames };
      const [fast, expected] = [make(), slow].map((world) => watch(world, run));
      assert.deepEqual(fast.sent, expected.sent, policy);
      assertNear(fast.situations.summary().total, expected.situations.summary().total, 1e-8, policy);
    }
  }
});

Deno.test("no frame exceeds the capacity, whoever enters or leaves", () => {
  const random = seededRandom(1);
  for (let trial = 0; trial < 60; trial++) {
    const entities = 1 + random.integer(30), capacity = random.integer(entities + 3), churns = trial % 4 > 0;
    const paths = Array.from({ length: entities }, () => line(random.normal(), churns ? 1 + random.integer(20) : 61));
    const { sent } = watch(worldOf(paths), {
      entities,
      capacity,
      frames: 60,
      delayFrames: random.integer(4),
      leastPerceivableError: 1,
      policy: POLICY_NAMES[trial % POLICY_NAMES.length],
      ...trial % 4 > 1 && { relevantSeconds: 5, irrelevantSeconds: 2 },
    });
    for (let frame = 1; frame <= 60; frame++) {
      const now = sent.filter(([at]) => at === frame).map(([, entity]) => entity);
      assert.equal(new Set(now).size, now.length, "an entity is sent twice");
      assert.ok(churns ? now.length <= capacity : now.length === Math.min(capacity, entities));
    }
  }
});

Deno.test("a stale update is never shown", () => {
  // The update of frame 1 takes four frames, and is overtaken by that of frame 2. Those after are lost.
  const run = { entities: 1, capacity: 1, leastPerceivableError: 0.5, policy: "round-robin" };
  const overtaken = watch(worldOf([line(1, 7)]), {
    ...run,
    frames: 6,
    delayOf: (frame) => [0, 4, 1][frame] ?? Infinity,
  });
  assert.deepEqual(overtaken.shown, [[0, 0, 0], [3, 0, 2]]);
  assert.equal(overtaken.situations.summary().total, 1 + 2 + 1 + 2 + 3 + 4);

  const random = seededRandom(2), delayOf = () => random.exponential(5);
  const { sent, shown } = watch(worldOf([line(1, 501)]), { ...run, frames: 500, delayOf });
  assert.ok(shown.length < 0.6 * sent.length, "many were overtaken");
  assert.ok(shown.every(([, , frame], k) => k === 0 || frame > shown[k - 1][2]));
});

Deno.test("an entity that is replaced ends its situation, and its updates are not shown for the next", () => {
  const run = { entities: 1, capacity: 1, frames: 7, delayFrames: 3, leastPerceivableError: 0.5, policy: "space" };
  const { situations, shown } = watch(worldOf([line(1, 4)]), run);
  assert.deepEqual(shown, [[0, 0, 0], [4, 0, 4]]);
  assert.deepEqual(situations.summary(), { situations: 2, total: 12, sum_of_squares: 72, max: 6 });
});

Deno.test("an entity that waits for its first update takes none of the one before it", () => {
  const world = worldOf([line(1, 2)]), errors = Float64Array.of(0);
  for (const frame of [0, 1, 2]) world.advance(frame, () => {});
  world.show(0, Float64Array.of(1, 0, 0), 1);
  world.errors(errors);
  assert.equal(errors[0], 0);
});

Deno.test("periodic updates beat every uneven schedule with as many (Theorem 1)", () => {
  const random = seededRandom(3), frames = 600;
  const summaryOf = (times) => {
    let frame = 0;
    // The second entity takes the updates that the first must not have.
    const prioritize = (_, priority) => void (priority[0] = times.includes(++frame) ? 1 : -1);
    const world = new CircleWorld(circles({ radii: [5, 5], speed: 1 }), 2, 1);
    const run = { entities: 2, capacity: 1, frames: frames + 3, frameSeconds: 0.025, delayFrames: 4, warmUpFrames: 3 };
    return watch(world, { ...run, leastPerceivableError: 0.1, policy: { name: "script", prioritize } })
      .situations.summary(0, 1);
  };
  const even = [100, 200, 300, 400, 500], periodic = summaryOf(even);
  assert.equal(periodic.situations, 6);
  for (let trial = 0; trial < 40; trial++) {
    const uneven = summaryOf(
      even.map((frame, k) => frame + (k === 0 ? 1 + random.integer(40) : random.integer(81) - 40)),
    );
    for (const measure of ["total", "sum_of_squares", "max"]) assert.ok(periodic[measure] < uneven[measure], measure);
  }
});
