import assert from "node:assert/strict";
import { assertNear, listening, pathDataset, wander } from "../../test/support.ts";
import { deadReckoning } from "../mechanisms/dead_reckoning.ts";
import { hybrid } from "../mechanisms/hybrid/hybrid.ts";
import { replay } from "../replay/replay.ts";
import { setReporter } from "../runtime/reporter.ts";
import { provenanceOf } from "../runtime/table.ts";
import { circles } from "./circles.ts";
import { impactPolicy, POLICY_NAMES } from "./policies.ts";
import { schedule } from "./schedule.ts";

const SMALL = { entities: 200, durationSeconds: 30 }, ALIKE = circles({ radii: [5, 5], speed: 0.25 * Math.PI });
const run = (options, world = circles()) => schedule(world, { ...SMALL, ...options }).objects();
const measures = ({ situations, total, sum_of_squares, max }) => [situations, total, sum_of_squares, max];
const path = wander(3000, 1), WANDER = pathDataset(3000, (_, tick) => path[tick]);
const ON_DATA = { entities: 40, leastPerceivableError: 0.5 };
/** The error of dr1 on a circle of radius 5, at 0.05π radians a second. */
const errorAfter = (seconds, angle = 0.05 * Math.PI * seconds) =>
  5 * Math.hypot(1 - Math.cos(angle), angle - Math.sin(angle));

Deno.test("identical entities make all policies alike, with the closed form's situations", () => {
  // Every entity is updated each 100 frames, and so is shown at ages of 4 to 103 frames.
  const errors = Array.from({ length: 100 }, (_, k) => errorAfter(0.025 * (k + 4))).filter((error) => error >= 0.1);
  const each = 0.025 * errors.reduce((sum, error) => sum + error);
  for (const row of run({ capacities: [2], jitterShare: 0, durationSeconds: 60, policies: POLICY_NAMES }, ALIKE)) {
    assertNear(row.max, each, 1e-9, row.policy);
    assertNear(row.total, 200 * 20 * each, 1e-6, row.policy);
  }
});

Deno.test("at capacity zero, each entity has one situation that never ends", () => {
  const area = Array.from({ length: 1000 }, (_, k) => 0.025 * errorAfter(0.025 * (k + 201))).reduce((a, b) => a + b);
  for (const row of run({ capacities: [0] }, ALIKE)) {
    assert.deepEqual([row.situations, row.updates], [200, 0]);
    assertNear(row.max, area, 1e-6);
  }
});

Deno.test("a capacity above the number of entities updates all at every frame, and says so", async () => {
  const options = { entities: 10, capacities: [10, 99], jitterShare: 0, latenciesMs: [0, 100] };
  const { result, notes } = await listening(() => run(options, ALIKE));
  assert.match(notes[0], /only 10 entities/);
  for (const row of result) {
    assert.deepEqual([row.updates, row.situations, row.max], [10 * 1000, 0, 0]);
    assertNear(row.mean_error, errorAfter(row.latency_ms / 1000), 1e-9);
  }
});

Deno.test("a delay between frames counts as the next whole frame, for the client and the server alike", () => {
  const at = (ms) => run({ latenciesMs: [ms], jitterShare: 0 }).map(measures);
  assert.deepEqual(at(76), at(100));
  assert.deepEqual(at(1), at(25));
  assert.notDeepEqual(at(75), at(76));
  at(0).forEach(([, total], policy) => assert.ok(total > 0 && total < at(25)[policy][1]));
});

Deno.test("a misjudged delay changes the forecast, and not the network", () => {
  const [plain, misjudged] = [1, 0.5].map((assumedLatencyFactor) => run({ assumedLatencyFactor }).map(measures));
  assert.deepEqual(plain[0], misjudged[0]);
  assert.notDeepEqual(plain[2], misjudged[2]);
});

Deno.test("the general priority (9) gives TotalTS and 2NormTS for x and x²", () => {
  const policies = [
    "total-ts",
    impactPolicy({ name: "x", impact: (x) => x }),
    "2norm-ts",
    impactPolicy({ name: "x²", impact: (x) => x * x, slope: (x) => 2 * x }),
    "2.0norm-ts",
  ];
  const [totalTs, linear, ...squares] = run({ policies }).map(measures);
  assert.deepEqual(linear, totalTs);
  for (const square of squares) assertNear(square[2] / squares[0][2], 1, 1e-9);
});

Deno.test("a run is the same alone or in a list, and differs by seed", () => {
  for (const [world, options] of [[circles(), {}], [WANDER, ON_DATA]]) {
    const lossy = { ...options, loss: 0.1, relevantSeconds: 10, irrelevantSeconds: 5 };
    const all = run({ ...lossy, capacities: [3, 5], latenciesMs: [50, 100], policies: POLICY_NAMES }, world);
    const one = { ...lossy, capacities: [5], policies: ["accumulator"] };
    assert.deepEqual(run(one, world), [all.at(-1)]);
    assert.notEqual(run({ ...one, seed: 2 }, world)[0].total, all.at(-1).total);
  }
});

Deno.test("the three kinds of rows tell of the same situations", () => {
  const options = { policies: ["space"] }, [summary] = run(options), entities = run({ ...options, rows: "entities" });
  const sum = (column) => entities.reduce((total, row) => total + row[column], 0);
  assert.deepEqual([sum("situations"), sum("updates")], [summary.situations, summary.updates]);
  const steps = run({ ...options, rows: "distribution" });
  assert.deepEqual([steps[0].situations_above, steps.at(-1).situations_above], [summary.situations, 0]);
  assert.ok(steps.at(-2).inconsistency < summary.max && summary.max <= steps.at(-1).inconsistency);
});

Deno.test("entities are relevant for their share of the time, and entrants use capacity", async () => {
  const options = { relevantSeconds: 3, irrelevantSeconds: 1, policies: ["round-robin"] };
  const [ample] = run({ ...options, capacities: [200] });
  assertNear(ample.updates / (200 * 1000), 0.75, 0.02);
  assert.equal(ample.unseen_share, 0);
  // 1.25 entities enter at each frame.
  const { result: [starved], warnings } = await listening(() => run({ ...options, capacities: [1] }));
  assert.ok(starved.unseen_share > 0.1);
  assert.match(warnings[0], /totals are too low/);
});

Deno.test("on a dataset, round-robin has the error of a replay at the same fixed rate", () => {
  const mechanisms = [deadReckoning(1), deadReckoning(2), hybrid()], network = { latenciesMs: [100], jitterMs: 0 };
  const expected = replay(WANDER, { mechanisms, thresholds: [Infinity], heartbeatSeconds: 0.25, ...network });
  const options = {
    ...ON_DATA,
    capacities: [8],
    durationSeconds: 150,
    policies: ["round-robin"],
    mechanisms,
    ...network,
  };
  run(options, WANDER).forEach((row, k) =>
    assertNear(row.mean_error / expected.get("mean_error", k), 1, 0.05, row.mechanism)
  );
});

Deno.test("an interrupt is not blamed on the mechanism", () => {
  const stop = new Error("stopped"), advance = () => assert.fail(stop);
  const previous = setReporter({ note() {}, warn() {}, progress: () => ({ advance, finish() {} }) });
  try {
    assert.throws(() => run(ON_DATA, WANDER), (error) => error === stop);
  } finally {
    setReporter(previous);
  }
});

Deno.test("circles are labelled as simulated, and a recording is not", () => {
  const table = schedule(circles(), { ...SMALL, policies: ["space"] });
  assert.deepEqual([table.get("simulated", 0), provenanceOf(table).settings.capacities], [true, [3]]);
  assert.equal(provenanceOf(schedule(WANDER, { ...SMALL, ...ON_DATA })).simulated, false);
});

Deno.test("bad input gets a message with the remedy", () => {
  const policy = (prioritize, reads) => ({ policies: [{ name: "mine", prioritize, reads }] });
  const broken = { ...deadReckoning(1), name: "broken", extrapolate: (_packet, _seconds, out) => out.fill(NaN) };
  for (
    const [options, message, world] of [
      [{ capacities: [-1] }, /capacity.* is -1/],
      [{ capacities: [1.5] }, /whole number/],
      [{ capacity: 3 }, /no option "capacity"/],
      [{ entities: 0 }, /number of entities/],
      [{ latenciesMs: [-5] }, /latency/],
      [{ latenciesMs: [60_000] }, /no update arrives/],
      [{ warmUpSeconds: 30 }, /leaves no frame/],
      [{ jitterMs: 5, jitterShare: 0.1 }, /Leave out one/],
      [{ relevantSeconds: 5 }, /Give both/],
      [{ policies: ["maxts"] }, /no policy "maxts"/],
      [{ policies: ["space", "space"] }, /Two policies/],
      [{ policies: [{ name: "mine" }] }, /not a policy/],
      [{ mechanisms: [deadReckoning(2)] }, /give a dataset/],
      [policy((_, priority) => priority.fill(NaN)), /"mine" failed: it gave entity 0 the priority NaN/],
      [policy(({ distance }) => distance), /returned a value/],
      [policy(({ speed }, priority) => priority.set(speed), ["distance"]), /speed, which is not among its reads/],
      [{ ...ON_DATA, ...policy(() => null.x) }, /^The policy "mine" failed/, WANDER],
      [{ ...ON_DATA, mechanisms: [broken] }, /"broken" failed on entity "a".*NaN/, WANDER],
      [{}, /greatest of the radii/, { kind: "circles", radii: [5, 1] }],
      [{}, /needs a world/, { entities: 5 }],
    ]
  ) assert.throws(() => run(options, world), { name: "InputError", message });
});
