import assert from "node:assert/strict";
import { assertNear } from "../../test/support.ts";
import { segmentsOf } from "../tracks/dataset.ts";
import { fingerprint } from "../tracks/fingerprint.ts";
import { holdOut, inspect } from "../tracks/mod.ts";
import { overlaps, sketchOf } from "../tracks/sketch.ts";
import { loadDataset, simulateArena } from "./mod.ts";

const arena = simulateArena();

Deno.test("four players play twelve matches at 20 Hz, labelled as simulated, of which two are held out", async () => {
  const tracks = inspect(arena).objects(), { training, heldOut } = holdOut(arena);
  assert.equal(tracks.length, 48);
  assert.ok(tracks.every(({ rate_hz, simulated, segments }) => rate_hz === 20 && simulated && segments <= 10));
  assert.deepEqual(heldOut.tracks.map(({ session }) => session).join(), "11,12,11,12,11,12,11,12");
  assert.ok(!overlaps(heldOut, sketchOf(training)));
  assert.equal(fingerprint(await loadDataset("arena")), fingerprint(arena));
});

Deno.test("bodies have inertia, keep to 15 units a second, and move by their velocity", () => {
  let fastest = 0;
  for (const { position: [x, y], velocity: [vx, vy], extras: { health }, length } of segmentsOf(arena)) {
    for (let i = 1; i < length; i++) {
      fastest = Math.max(fastest, Math.hypot(vx[i], vy[i]));
      assertNear(x[i] - x[i - 1], vx[i] * 0.05, 1e-4, "a step");
      // Only a blast or the wall changes a velocity faster than the legs can. A graze pushes a little, and does no harm.
      if (health[i] === health[i - 1] && Math.hypot(x[i - 1], y[i - 1]) < 70) {
        assertNear(Math.hypot(vx[i] - vx[i - 1], vy[i] - vy[i - 1]), 0, 48 * 0.05 + 0.15, "a change of velocity");
      }
    }
  }
  assertNear(fastest, 15, 1e-3);
});

Deno.test("the dead wait at most two seconds, and the skilled die less often", () => {
  for (const { segments } of arena.tracks) {
    for (let i = 1; i < segments.length; i++) {
      const { startSeconds, length } = segments[i - 1],
        wait = segments[i].startSeconds - startSeconds - (length - 1) / 20;
      assertNear(wait, 1.5, 0.5 + 1e-9, "the wait");
    }
  }
  const lives = (player) => arena.tracks.filter(({ entity }) => entity === player).flatMap((t) => t.segments).length;
  assert.ok(lives("p1") < lives("p2") && lives("p2") < lives("p3"));
});

Deno.test("a match depends on the seed, and not on how many others are played", () => {
  assert.deepEqual(simulateArena({ matches: 1 }).tracks[1], arena.tracks[12]);
  assert.notDeepEqual(simulateArena({ matches: 1, seed: 2 }).tracks[0], arena.tracks[0]);
  assert.throws(() => simulateArena({ skills: [2] }), /skill is 2/);
});
