// Loading a CSV file to a dataset, against Arquero's fromCSV, which only parses it. Eight players' rows are interleaved.

import assert from "node:assert/strict";
import { constants } from "node:buffer";
import { execFileSync } from "node:child_process";
import { appendFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../lib/runtime/package.ts";
import { seededRandom } from "../lib/runtime/random.ts";
import { bestOf, report, scratchFolder } from "./harness.ts";

const MATCH_ROWS = 100_000, PLAYERS = 8;

/** The rows of one match, with @ for its name. */
function match(): string {
  const random = seededRandom(1, "formats"), lines: string[] = [];
  const players = Array.from({ length: PLAYERS }, () => ({ x: 0, y: 0, vx: 0, vy: 0 }));
  for (let row = 0; row < MATCH_ROWS; row++) {
    const player = players[row % PLAYERS], t = Math.floor(row / PLAYERS) / 20;
    player.x += (player.vx = 0.97 * player.vx + 50 * random.normal()) / 20;
    player.y += (player.vy = 0.97 * player.vy + 50 * random.normal()) / 20;
    const numbers = [t, player.x, player.y, 24 + random.uniform(), player.vx, player.vy, 360 * random.uniform()];
    lines.push(`p${row % PLAYERS},@,${numbers.map((value) => value.toFixed(2)).join(",")}\n`);
  }
  return lines.join("");
}

const folder = scratchFolder(), rowsOfMatch = match();

function fileOf(rows: number): string {
  const path = join(folder, `${rows}.csv`);
  writeFileSync(path, "entity,session,t,x,y,z,vx,vy,yaw\n");
  for (let i = 0; i < rows / MATCH_ROWS; i++) appendFileSync(path, rowsOfMatch.replaceAll("@", `match${i}`));
  return path;
}

function load(reader: string, path: string, rows: number): { seconds: number; peakBytes: number } {
  const args = ["run", "-A", packagePath("bench/formats/load.ts"), reader, path];
  const result = JSON.parse(execFileSync(Deno.execPath(), args, { encoding: "utf8" }));
  assert.equal(result.rows, rows);
  return result;
}

const million = fileOf(1e6);
const [ours, theirs] = await bestOf(
  2,
  ...["ours", "arquero"].map((reader) => () => load(reader, million, 1e6).seconds),
);
report({
  name: "Arquero's fromCSV / loadDataset, time for a million rows",
  value: theirs / ours,
  atLeast: 2,
  detail: `${theirs.toFixed(2)} s / ${ours.toFixed(2)} s`,
});

const large = fileOf(1e7), { size } = statSync(large);
assert.ok(size > constants.MAX_STRING_LENGTH, "the file must be longer than any string");
const { seconds, peakBytes } = load("ours", large, 1e7);
report({
  name: "Ten million rows / one million, time a row",
  value: seconds / ours / 10,
  atMost: 1.25,
  detail: `${seconds.toFixed(1)} s for ${Math.round(size / 1e6)} MB / ${ours.toFixed(2)} s`,
});
report({
  name: "Ten million rows, peak memory / 2 GB",
  value: peakBytes / 2e9,
  atMost: 1,
  detail: `${Math.round(peakBytes / 1e6)} MB, for 9 columns`,
});
