import assert from "node:assert/strict";
import { sum } from "simple-statistics";
import { assertNear, listening, pathDataset } from "../../../test/support.ts";
import * as lab from "../../mod.ts";
import { sliceSegment } from "../../tracks/segment.ts";
import { meanOverSeeds } from "./seeds.ts";

const nexuiz = await lab.loadDataset("nexuiz"), { training, heldOut } = lab.holdOut(nexuiz);
const bank = await lab.trainBank(training, { epochs: 8, workers: 1 }), thresholds = [12, 96];
const count = (data, mechanism, threshold) =>
  lab.replay(data, { mechanisms: [{ ...mechanism, trainedOn: undefined }], thresholds: [threshold] }).get("packets", 0);

/** An entity that circles at 10 units a second, one way or the other. */
function circling(entity, turn) {
  const { tracks: [track], ...data } = pathDataset(4000, (t) => [10 * Math.sin(t), -10 * turn * Math.cos(t)], {
    velocity: (t) => [10 * Math.cos(t), 10 * turn * Math.sin(t)],
  });
  return { ...data, tracks: [{ ...track, entity }] };
}
const opposites = { ...circling("left", 1), tracks: [...circling("left", 1).tracks, ...circling("right", -1).tracks] };
const small = { history: 0, hidden: 4, epochs: 15, features: "velocity" };

Deno.test("the better DR is taken at each threshold, with the counts of an independent replay", async () => {
  const rows = (await lab.neuroPackets(nexuiz, { bank, thresholds })).objects();
  assert.deepEqual(
    rows.map((row) => [row.sample, row.threshold, row.dr1_packets, row.dr2_packets, row.baseline_packets]),
    [["held-out", 12, 387, 349, 349], ["held-out", 96, 122, 150, 122], ["held-out", null, 509, 499, 471]],
  );
  assert.equal(rows[0].nr_packets, count(heldOut, lab.neuroReckoning(bank), 12));
  for (const { nr_packets, baseline_packets, reduction_percent: value, ...row } of rows) {
    assertNear(value, 100 * (1 - nr_packets / baseline_packets), 1e-9);
    assert.ok(row.reduction_percent_low < value && value < row.reduction_percent_high);
  }
});

Deno.test("the paper's variant is labelled in-sample and warns, and so is a bank that saw the held-out part", async () => {
  const leaky = await lab.trainBank(nexuiz, { epochs: 1, horizon: 1 });
  for (const options of [{ bank, on: "all", by: "entity" }, { bank: leaky }]) {
    const { result, warnings } = await listening(() => lab.neuroPackets(nexuiz, { ...options, thresholds: [48] }));
    assert.ok(result.array("sample").every((sample) => sample === "in-sample"));
    assert.deepEqual(warnings.map((text) => text.includes("own training data")), [true]);
  }
  await assert.rejects(lab.neuroClaims(nexuiz, { bank: leaky, thresholds }), /cannot test claims/);
});

Deno.test("a bank that saw the held-out part is caught in small parts too, and a stranger's bank is not accused", async () => {
  const [{ segments: [whole], ...track }] = opposites.tracks;
  const segments = Array.from({ length: 100 }, (_, i) => sliceSegment(whole, 40 * i, 40 * i + 40, 0.05));
  const chopped = { ...opposites, tracks: [{ ...track, segments }] }, options = { thresholds: [1], by: "segment" };
  const leaky = await lab.trainBank(chopped, { ...small, epochs: 1, horizon: 1 });
  const samples = async (data, options) =>
    new Set((await listening(() => lab.neuroPackets(data, options))).result.array("sample"));
  assert.deepEqual(await samples(chopped, { ...options, bank: leaky }), new Set(["in-sample"]));
  assert.deepEqual(await samples(opposites, { thresholds: [1], bank, on: "all" }), new Set(["held-out"]));
});

Deno.test("each seed's rows are those of its own bank, and their mean follows", async () => {
  const options = { training: { epochs: 8 }, thresholds: [24], workers: 1 };
  const [one, two, mean] = (await lab.neuroPackets(nexuiz, { ...options, seeds: [1, 2] })).objects();
  assert.deepEqual([one.seed, two.seed, mean.seed], [1, 2, null]);
  assert.equal(one.nr_packets, count(heldOut, lab.neuroReckoning(bank), 24));
  assert.notEqual(one.nr_packets, two.nr_packets);
  assert.equal(mean.nr_packets, (one.nr_packets + two.nr_packets) / 2);
});

Deno.test("the interval over seeds adds Student's to the bootstrap's in quadrature", () => {
  const rows = [4, 5, 6].map((value, seed) => (
    { seed, reduction_percent: value, reduction_percent_low: value - 3, reduction_percent_high: value + 1 }
  ));
  const [mean] = meanOverSeeds(rows, []), reach = 4.302653 / Math.sqrt(3);
  assertNear(mean.reduction_percent_low, 5 - Math.hypot(3, reach), 1e-5);
  assertNear(mean.reduction_percent_high, 5 + Math.hypot(1, reach), 1e-5);
});

Deno.test("the mean over seeds keeps a threshold of Infinity apart from the sum", () => {
  const rows = [Infinity, null].map((threshold) => ({ threshold, reduction_percent_low: null }));
  assert.deepEqual(meanOverSeeds([...rows, ...rows], ["threshold"]).map((row) => row.threshold), [Infinity, null]);
});

Deno.test("networks that learnt to turn one way help their own entity, and harm one that turns the other", async () => {
  const options = { training: small, thresholds: [0.5], baselines: [lab.deadReckoning(1)], on: "all", workers: 1 };
  const rows = (await listening(() => lab.neuroTransfer(opposites, options))).result.objects();
  assert.deepEqual(rows.map((row) => [row.entity, row.trained_on, row.sample, row.reduction_percent > 0]), [
    ["left", "left", "in-sample", true],
    ["left", "right", "held-out", false],
    ["right", "left", "held-out", false],
    ["right", "right", "in-sample", true],
  ]);
});

Deno.test("the best horizon is that of the judged data, and the chosen one that of the training part", async () => {
  const { result, warnings } = await listening(() => lab.neuroHorizons(nexuiz, { bank, thresholds }));
  assert.deepEqual([result.numRows(), warnings], [30, []]);
  for (const threshold of thresholds) {
    const rows = result.objects().filter((row) => row.threshold === threshold);
    for (const [flag, data] of [["best", heldOut], ["chosen", training]]) {
      const counts = rows.map(({ horizon }) => count(data, lab.neuroReckoning(bank, { horizon }), threshold));
      assert.deepEqual(rows.filter((row) => row[flag]).map((row) => row.horizon), [
        counts.indexOf(Math.min(...counts)) + 1,
      ]);
    }
  }
});

Deno.test("an unfolded prediction follows a circle, nr aims at its end, and both figures draw", async () => {
  const circle = circling("a", 1), bank = await lab.trainBank(circle, { ...small, epochs: 60, workers: 1 });
  const { result } = await listening(() => lab.unfoldPrediction(circle, { bank, seconds: 3 }));
  const at = (path, ticks) => result.objects().find((row) => row.path === path && row.ticks_ahead === ticks);
  assertNear(at("predicted", 10).vx, 10 * Math.cos(3.5), 0.02);
  const bearing = ({ x, y }) => Math.atan2(y - at("true", 0).y, x - at("true", 0).x);
  assertNear(bearing(at("nr", 5)), bearing(at("predicted", 11)), 1e-9);
  assertNear(bearing(at("dr1", 5)), 3, 1e-9);
  assert.match(await lab.unfoldingFigure(result).svg(), /unfolded at 3 s/);
  assert.match(await lab.learningCurvesFigure(lab.learningCurves(bank)).svg(), /epoch kept/);
});

Deno.test("the claims rest on the figures of the tables", async () => {
  const claims = (await lab.neuroClaims(nexuiz, { bank, thresholds, workers: 1 })).objects();
  const claim = (words) => claims.find(({ claim }) => claim.includes(words));
  const total = (await lab.neuroPackets(nexuiz, { bank, thresholds })).objects().at(-1);
  assertNear(claim("fewer packets").value, total.reduction_percent, 1e-9);
  assertNear(claim("fewer packets").value_low, total.reduction_percent_low, 1e-9);
  assertNear(claim("beats second-order").value, 100 * (1 - 122 / 150), 1e-9);
  const [x, y] = lab.bankScores(bank, { heldOut }).objects().filter((row) => row.horizon === 10).slice(-2);
  assertNear(claim("never saw").value, (x.r2 + y.r2) / 2, 1e-9);
});

Deno.test("the papers' values are our measures, taken from their counts", async () => {
  // Summed over users, at thresholds of 0.5, 1, … 5. Those of 2006 go on to 10 and 25.
  const unseen = {
    dr1: [2135, 1432, 1143, 980, 848, 778, 711, 661, 618, 558],
    dr2: [2095, 1519, 1219, 1069, 938, 874, 800, 733, 700, 655],
    nr: [1832, 1222, 981, 851, 762, 699, 638, 608, 566, 517],
  };
  const all = {
    dr1: [11532, 7846, 6242, 5273, 4636, 4207, 3822, 3499, 3275, 3077],
    dr2: [11369, 8242, 6671, 5821, 5115, 4663, 4286, 3982, 3761, 3531],
    nr: [10057, 6741, 5374, 4607, 4115, 3749, 3408, 3186, 2979, 2800],
  };
  const borrowed = [30350, 20525, 16539, 14150, 12609, 11426, 10511, 9730, 9111, 8556];
  const earlier = {
    dr1: [11106, 7606, 6031, 5111, 4494, 4073, 3705, 3382, 3172, 2957, 1858, 914],
    nr: [10035, 6518, 5214, 4444, 3977, 3576, 3310, 3046, 2880, 2714, 1755, 880],
  };
  const saving = ({ dr1, dr2 = dr1, nr }, places = [...nr.keys()]) =>
    100 * (1 - sum(places.map((at) => nr[at])) / sum(places.map((at) => Math.min(dr1[at], dr2[at]))));
  const claims = (await lab.neuroClaims(nexuiz, { bank, thresholds, workers: 1 })).objects();
  for (
    const [words, value] of [
      ["fewer packets", saving(unseen)],
      ["that double", saving(unseen, [0, 1, 3, 7])],
      ["saves more at tight", saving(all, [0]) - saving(all, [9])],
      ["beats second-order", 100 * (1 - all.dr1[9] / all.dr2[9])],
      ["another player", saving({ ...all, nr: borrowed.map((ofThree) => ofThree / 3) })],
      ["every threshold", Math.min(...earlier.nr.map((_, at) => saving(earlier, [at])))],
      ["shrinks", saving(earlier, [0]) - saving(earlier, [11])],
    ]
  ) assertNear(claims.find(({ claim }) => claim.includes(words)).paper_value, value, 0.05);
});

Deno.test("the claim on borrowed networks fails for opposite habits, and nothing is decided at rest", async () => {
  const run = async (data) =>
    (await listening(() => lab.neuroClaims(data, { training: small, thresholds: [0.5, 1], workers: 1 }))).result
      .objects();
  assert.equal((await run(opposites)).find(({ claim }) => claim.includes("another player")).verdict, "fails");
  const still = await run(pathDataset(4000, () => [1, 1]));
  assert.ok(still.every(({ verdict, value }) => verdict !== "holds" && !Number.isNaN(value)));
});

Deno.test("options that cannot work are refused", async () => {
  for (
    const [study, message] of [
      [() => lab.neuroPackets(nexuiz, { bank, seeds: [1, 2] }), /trains none/],
      [() => lab.neuroPackets(nexuiz, { training: { seed: 2 } }), /no option "seed"/],
      [() => lab.neuroPackets(nexuiz, { bank: Promise.resolve(bank), thresholds }), /await/],
      [() => lab.neuroTransfer(nexuiz, { bank, thresholds }), /perEntity: true/],
      [() => lab.neuroTransfer(circling("a", 1), { thresholds }), /one entity/],
      [async () => await lab.unfoldPrediction(heldOut, { bank, seconds: -5 }), /sample at -5 s/],
    ]
  ) await assert.rejects(study, { name: "InputError", message });
});
