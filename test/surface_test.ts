// What a release has offered must stay. test/surface/released.txt records it: exports, options, flags and columns.
// After adding to the surface, run `deno test -A --no-check test/surface_test.ts -- --record`, which never removes.

import assert from "node:assert/strict";
import { packagePath } from "../lib/runtime/package.ts";
import { listening } from "./support.ts";
import { columnSurface } from "./surface/columns.ts";
import { commandSurface } from "./surface/commands.ts";
import { exportedSurface } from "./surface/exports.ts";

const RECORD = packagePath("test/surface/released.txt");
const itemsOf = (surface) =>
  Object.entries(surface).flatMap(([name, members]) => [name, ...members.map((member) => `${name}: ${member}`)]);
const lacking = (from, within) => [...new Set(itemsOf(from)).difference(new Set(itemsOf(within)))];

const { surface: exported, undocumented } = exportedSurface();
const present = { ...exported, ...await commandSurface(), ...(await listening(columnSurface)).result };
const released = Object.fromEntries(
  Deno.readTextFileSync(RECORD).split("\n").filter(Boolean).map((line) => line.split(":"))
    .map(([name, members]) => [name, members.split(" ").filter(Boolean)]),
);
if (Deno.args.includes("--record")) {
  for (const [name, members] of Object.entries(present)) {
    released[name] = [...new Set([...released[name] ?? [], ...members])].sort();
  }
  Deno.writeTextFileSync(
    RECORD,
    Object.keys(released).sort().map((name) => `${[`${name}:`, ...released[name]].join(" ")}\n`).join(""),
  );
}

Deno.test("nothing that was released has been removed", () => {
  assert.ok(itemsOf(released).length > 1000);
  assert.deepEqual(lacking(released, present), []);
});

Deno.test("nothing is public without being recorded", () => {
  assert.deepEqual(lacking(present, released), []);
});

Deno.test("each export has a doc comment", () => {
  assert.deepEqual(undocumented, []);
});
