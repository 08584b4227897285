import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { inScratch, reckonlab } from "../../test/support.ts";
import { loadDataset } from "../datasets/load.ts";
import { deadReckoning } from "../mechanisms/dead_reckoning.ts";
import { circles } from "../scheduling/circles.ts";
import { schedule } from "../scheduling/schedule.ts";

const SMALL = "--entities 100 --duration 20 --format json";
const command = (line, ...more) => reckonlab("schedule", ...line.split(" "), ...more);
const plain = (table) => JSON.parse(JSON.stringify(table.objects()));

Deno.test("schedule's flags reach the library, and workers change nothing", async () => {
  const { stdout, stderr } = await command(
    `${SMALL} --capacity 0,2 --delay 0,90 --radii 4,6 --angular-speeds 0.1,0.5 --redraw 5 --frame 0.05 --warm-up 2 ` +
      "--jitter-share 0.5 --assumed-latency-factor 1.5 --loss 0.1 --relevant 30 --irrelevant 3 --seed 4 --workers 2 " +
      "--least-perceivable-error 0.2",
  );
  const world = circles({ radii: [4, 6], angularSpeeds: [0.1, 0.5], redrawSeconds: 5, frameSeconds: 0.05 });
  const expected = schedule(world, {
    ...{ entities: 100, durationSeconds: 20, capacities: [0, 2], latenciesMs: [0, 90], warmUpSeconds: 2, seed: 4 },
    ...{ jitterShare: 0.5, assumedLatencyFactor: 1.5, loss: 0.1, relevantSeconds: 30, irrelevantSeconds: 3 },
    leastPerceivableError: 0.2,
  });
  assert.deepEqual(JSON.parse(stdout), plain(expected));
  assert.match(stderr, /simulated circles/);
});

Deno.test("schedule runs a user's policy on a dataset, under each mechanism", () =>
  inScratch(async (folder) => {
    const path = join(folder, "mine.ts");
    writeFileSync(path, "export default { name: 'mine', prioritize: (f, priority) => priority.set(f.distance) };");
    const rows = JSON.parse((await command(`nexuiz ${SMALL} --mechanism dr1,dr2 --policy`, path)).stdout);
    const options = { entities: 100, durationSeconds: 20, policies: ["space"] };
    const space = schedule(await loadDataset("nexuiz"), {
      ...options,
      mechanisms: [deadReckoning(1), deadReckoning(2)],
    });
    assert.deepEqual(rows, plain(space).map((row) => ({ ...row, policy: "mine" })));
  }));

Deno.test("schedule refuses flags that its world would ignore", async () => {
  for (
    const [line, status, message] of [
      ["--mechanism dr2", 1, /Leave out mechanism, or name a dataset/],
      ["nexuiz --radii 1,2", 1, /Only the circles have radii/],
      ["--policy best", 1, /^There is no policy "best"/],
      ["--delay 5 --latency 6", 2, /cannot be used with/],
    ]
  ) {
    const result = await command(line);
    assert.equal(result.status, status);
    assert.match(result.stderr, message);
  }
});
