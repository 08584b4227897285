import assert from "node:assert/strict";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { refused } from "../../test/recordings.ts";
import { inScratch, listening } from "../../test/support.ts";
import { loadDataset } from "./load.ts";

const WALK = "t,x,y\n0,0,0\n0.5,1,1\n";
const sessions = async (...args) =>
  (await listening(() => loadDataset(...args))).result.tracks.map(({ session }) => session);

function write(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

Deno.test("each file of a folder or glob is a session, in natural order", () =>
  inScratch(async (folder) => {
    write(folder, {
      "run10.csv": WALK,
      "run2.CSV": WALK,
      "more/a [1].csv": WALK,
      "README.txt": "Notes",
      ".hidden.csv": "?",
    });
    symlinkSync(folder, `${folder}/more/loop`);
    assert.deepEqual(await sessions(folder), ["a [1]", "run2", "run10"]);
    assert.deepEqual(await sessions([`${folder}/run*`, `${folder}/run10.csv`, `${folder}/more/a [1].csv`]), [
      "run2",
      "run10",
      "a [1]",
    ]);
    await refused(loadDataset(`${folder}/*.gpx`), /No file matches/);
    symlinkSync(`${folder}/gone`, `${folder}/link.csv`);
    await refused(loadDataset(folder), /link\.csv.*no such file/);
  }));

Deno.test("no track joins two files", () =>
  inScratch(async (folder) => {
    const named = "session,t,x,y\n1,0,0,0\n1,0.5,1,1\n";
    write(folder, { "a/log.csv": named, "b/log.csv": named });
    assert.deepEqual(await sessions(folder), ["a/log/1", "b/log/1"]);
  }));

Deno.test("KITTI poses find their times, or ask for them", () =>
  inScratch(async (folder) => {
    const pose = (z) => `1 0 0 2 0 1 0 -3 0 0 1 ${z}\n`, poses = `${folder}/poses/00.txt`;
    write(folder, { "poses/00.txt": pose(0) + pose(1) + pose(2), "short.txt": "0\n0.1\n" });
    await refused(loadDataset(poses), /--times FILE, or --fps 10/);
    await refused(loadDataset(poses, { times: `${folder}/short.txt` }), /3 poses.*2 times/);
    write(folder, { "sequences/00/times.txt": "0\n0.2\n0.4\n" });
    const { tickSeconds, tracks: [{ segments: [{ position, yawRadians }] }] } = (await listening(() =>
      loadDataset(poses)
    )).result;
    assert.deepEqual([tickSeconds, ...position.map((column) => column[2]), yawRadians[0]], [0.2, 2, 2, 3, Math.PI / 2]);
  }));

Deno.test("a wrong name or option is refused before anything is read", async () => {
  await refused(loadDataset("kart"), /named datasets are karts, nexuiz, arena, quakeworld/);
  await refused(loadDataset("karts", { rate: 10 }), /no option "rate"/);
  await refused(loadDataset("karts", { rateHz: 0 }), /rateHz is 0/);
  await refused(loadDataset("arena", { rateHz: 10 }), /simulated/);
  await refused(loadDataset([{ t: 0 }]), /fromTable/);
  await refused(loadDataset("karts", { columns: { east: "x" } }), /no part "east"/);
});

Deno.test("a file that is named twice, in other words or through a link, is read once", () =>
  inScratch(async (folder) => {
    write(folder, { "a.csv": WALK, "b.csv": WALK });
    symlinkSync("b.csv", join(folder, "latest.csv"));
    for (const sources of [folder, `${folder}/*.csv`, [`${folder}/./a.csv`, folder]]) {
      const { tracks } = (await listening(() => loadDataset(sources))).result;
      assert.deepEqual(tracks.map(({ session, rows }) => [session, rows]), [["a", 2], ["b", 2]]);
    }
  }));

Deno.test("a named recording is never pooled with another unit of length, nor turned on its side", () =>
  inScratch(async (folder) => {
    write(folder, { "metres.csv": WALK.replace("x,y", "x_m,y_m"), "bare.csv": WALK });
    await refused(loadDataset(["karts", "nexuiz"]), /karts.* is in m, but .*nexuiz.* is in Quake units/);
    await refused(loadDataset([`${folder}/metres.csv`, "nexuiz"]), /is in m, but .* is in Quake units/);
    assert.match((await listening(() => loadDataset(folder))).warnings.join(), /bare.csv does not say its unit/);
    for (const options of [{ up: "y" }, { timeUnit: "ms" }, { fps: 60 }, { yawUnit: "rad" }]) {
      await refused(loadDataset("nexuiz", options), /would misread nexuiz/);
    }
    assert.equal((await loadDataset("nexuiz", { up: "z" })).unit, "Quake units");
  }));
