// The project's test command: format, lint, types, then the tests. Its last line counts the tests, and each other
// step that failed.

import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { packagePath } from "../lib/runtime/package.ts";
import { sourceFiles } from "./files.ts";

function passes(label: string, ...args: string[]): boolean {
  console.log(`\n== ${label}`);
  return spawnSync(Deno.execPath(), args, { stdio: "inherit", cwd: packagePath("") }).status === 0;
}

const sources = sourceFiles("lib", "bench", "tools");
const steps = [
  passes("Format", "fmt", "--check"),
  passes("Lint", "lint"),
  passes(
    "Annotations",
    "lint",
    "--rules-include=explicit-function-return-type,explicit-module-boundary-types",
    ...sources,
  ),
  passes("Types", "check", "--quiet", ...sources),
];

const scratch = mkdtempSync(join(tmpdir(), "reckonlab-check-")), junitPath = join(scratch, "junit.xml");
const testsPass = passes("Tests", "test", "-A", "--no-check", "--parallel", `--junit-path=${junitPath}`);
const junit = existsSync(junitPath) ? readFileSync(junitPath, "utf8") : "";
rmSync(scratch, { recursive: true });

const count = (tag: RegExp): number => junit.match(tag)?.length ?? 0;
const failures = count(/<(failure|error)\b/g), skipped = count(/<skipped\b/g);
const failed = Math.max(failures, testsPass ? 0 : 1) + steps.filter((passed) => !passed).length;
if (skipped > 0) console.log(`\n${skipped} skipped, for want of test data or of a tool`);
console.log(`${count(/<testcase\b/g) - failures - skipped} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
