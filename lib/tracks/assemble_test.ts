import assert from "node:assert/strict";
import { csv, read, rowsBy, said } from "../../test/recordings.ts";
import { assertNear, listening, NO_TEST_DATA, testData } from "../../test/support.ts";
import { loadDataset } from "../datasets/load.ts";
import { fromTable } from "../formats/from_table.ts";
import { seededRandom } from "../runtime/random.ts";
import { segmentsOf } from "./dataset.ts";
import { toTable } from "./to_table.ts";

const line = (times, options) => read(csv("t,x,y", times.map((t) => [t, 3 * t, 1])), options);
const lengths = (data) => segmentsOf(data).map(({ length }) => length);

Deno.test("stamps that were merely rounded keep their rate and their rows", async () => {
  for (const rateHz of [10, 30, 59.94, 60, 64, 120, 128, 144]) {
    const data = await read(csv("time_ms,x,y", rowsBy(5000, (i) => [Math.round(1000 * (i + 7) / rateHz), i, 0])));
    assertNear(1 / data.tickSeconds, rateHz, 1e-9);
    assert.ok(segmentsOf(data)[0].position[0].every((x, i) => x === i), `${rateHz} Hz`);
  }
});

Deno.test("irregular rows are resampled at a round rate, and a straight line stays exact", async () => {
  const random = seededRandom(1), times = rowsBy(900, (i) => (i + 0.5 * random.uniform()) / 30);
  for (const [options, rateHz] of [[{}, 30], [{ rateHz: 8 }, 8]]) {
    const data = await line(times, options), [{ position: [x], startSeconds, length }] = segmentsOf(data);
    assert.equal(data.tickSeconds, 1 / rateHz);
    assert.equal(length, 1 + Math.floor((times[899] - times[0]) * rateHz));
    x.forEach((value, i) => assertNear(value, 3 * (startSeconds + i / rateHz), 1e-4));
    assert.match(said(data), /Resampled at.*future.*--rate/);
  }
  assert.match(said(await line(times, { rateHz: 100 })), /Warning.*interpolated/);
});

Deno.test("yaw is interpolated the short way round, and an extra keeps its last value", async () => {
  const [{ yawRadians, extras, position }] = segmentsOf(
    await read("t,x,y,z,yaw,key\n0,0,0,0,350,\n0.1,1,0,,10,1\n0.2,2,0,4,10,0\n", { rateHz: 20 }),
  );
  assertNear(yawRadians[1], 2 * Math.PI, 1e-12);
  assert.deepEqual([[...extras.key], [...position[2]]], [[0, 0, 1, 1, 0], [0, 1, 2, 3, 4]]);
});

Deno.test("a short hole is bridged and a gap cuts, each with a note", async () => {
  const times = rowsBy(100, (i) => i / 20).filter((_, i) => i !== 10 && (i < 50 || i > 69));
  const data = await line(times);
  assert.deepEqual(lengths(data), [50, 30]);
  assert.match(said(data), /Cut at 1 gap of over 0.25 s.*--max-gap[^]*Interpolated 1 tick/);
  assert.deepEqual(lengths(await line(times, { maxGapSeconds: "off" })), [100]);
  assert.deepEqual(lengths(await line(times, { maxGapSeconds: 0.05, minSegmentSeconds: 1 })), [39, 30]);
});

Deno.test("a teleport cuts, and a sprint does not", async () => {
  const moving = (x, options) => read(csv("t,x,y", rowsBy(400, (i) => [i / 20, x(i), 0])), options);
  const respawn = (i) => i < 150 ? i : i - 100;
  assert.deepEqual(lengths(await moving(respawn)), [150, 250]);
  assert.deepEqual(lengths(await moving(respawn, { maxSpeed: "off" })), [400]);
  assert.deepEqual(lengths(await moving(respawn, { maxSpeed: 2000 })), [400]);
  assert.deepEqual(lengths(await moving((i) => i + 20 * Math.min(Math.max(i - 100, 0), 6))), [400]);
});

Deno.test("a clock that starts again starts a segment, and blocks out of order are joined", async () => {
  const laps = await read(csv("t,x,y", rowsBy(200, (i) => [i % 100 / 20, i, 0])));
  assert.deepEqual(lengths(laps), [100, 100]);
  assert.match(said(laps), /Warning: Time starts again in 1 place/);
  assert.deepEqual(lengths(await line(rowsBy(200, (i) => (i + 100) % 200 / 20))), [200]);
});

Deno.test("of rows with one time the last is kept, unless the first is asked for", async () => {
  const text = csv("t,x,y", [...rowsBy(20, (i) => [i / 20, i, 0]), [0.95, 19.5, 0]]);
  assert.equal(segmentsOf(await read(text))[0].position[0][19], 19.5);
  assert.equal(segmentsOf(await read(text, { repeats: "first" }))[0].position[0][19], 19);
});

async function assertCutsFound(source, mostMissed) {
  const data = await loadDataset(source),
    starts = (each) => segmentsOf(each).map((s) => `${s.startSeconds.toFixed(2)} ${s.position[0][0]}`);
  const bare = toTable(data).select("entity", "session", "t", "x", "y", "z");
  const truth = new Set(starts(data)), found = starts((await listening(() => fromTable(bare))).result);
  const wrong = found.filter((start) => !truth.has(start)).length, missed = truth.size - (found.length - wrong);
  assert.ok(
    wrong + missed <= mostMissed * truth.size,
    `${source}: ${wrong} false cuts and ${missed} missed, of ${truth.size}`,
  );
}

Deno.test("real play is cut where the game says, without its segment column", async () => {
  for (const name of ["karts", "nexuiz"]) await assertCutsFound(name, 0);
});

Deno.test("so is most of Quake's", { ignore: NO_TEST_DATA }, async () => {
  for (const file of ["quakeworld/quakeworld.csv.gz", "quake3/quake3-duel.csv.gz"]) {
    await assertCutsFound(testData(file), 0.02);
  }
});
