// Prints every benchmark's ratios as one Markdown table. `deno task bench replay` runs one of them.
// Each script in this folder is a benchmark, run in a process of its own; its peers and helpers lie in a folder of
// the same name.

import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import process from "node:process";
import { packagePath } from "../lib/runtime/package.ts";

const all = readdirSync(packagePath("bench")).filter((file) => file.endsWith(".ts")).map((file) => file.slice(0, -3))
  .filter((name) => name !== "main" && name !== "harness").sort();
const chosen = Deno.args.length > 0 ? Deno.args : all;
const unknown = chosen.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no benchmark ${JSON.stringify(unknown)}. Choose from ${all.join(", ")}.`);
  process.exit(2);
}

console.log(`Deno ${Deno.version.deno}, ${cpus().length} cores of ${cpus()[0].model}\n`);
console.log("| Ratio | Value | Bar | Measured |\n| --- | ---: | --- | --- |");
for (const name of chosen) {
  const args = ["run", "-A", "--v8-flags=--expose-gc", packagePath(`bench/${name}.ts`)];
  if (spawnSync(Deno.execPath(), args, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
}
