// The project's test command: format, lint, types, the notebooks' cells, then each test file, spread over the cores.
// Arguments narrow it to the jobs whose names contain one of them. The last line counts the tests, and each other job
// that failed.

import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { packagePath } from "../lib/runtime/package.ts";
import { projectFiles, sourceFiles } from "./files.ts";

/** These start first, so that no core is left to finish one alone. */
const LONGEST = ["test/notebooks_test.ts", "test/examples_test.ts", "test/package_test.ts"];
const TIME_LIMIT_MS = 30 * 60 * 1000;

interface Job {
  readonly name: string;
  /** Deno's arguments. */
  readonly args: readonly string[];
  /** Where a test file reports. */
  readonly junitPath?: string;
}

const scratch = mkdtempSync(join(tmpdir(), "reckonlab-check-")), sources = sourceFiles("lib", "bench", "tools");
const tests = projectFiles("_test.ts", "lib", "test", "tools", "bench");
const annotations = "--rules-include=explicit-function-return-type,explicit-module-boundary-types";
const jobs: Job[] = [
  { name: "format", args: ["fmt", "--check"] },
  { name: "notebook format", args: ["run", "-A", "tools/format_notebooks.ts", "--check"] },
  { name: "lint", args: ["lint"] },
  { name: "annotations", args: ["lint", annotations, ...sources] },
  { name: "types", args: ["check", "--quiet", ...sources] },
  { name: "cells", args: ["run", "-A", "tools/check_cells.ts"] },
  ...tests.toSorted((a, b) => Number(LONGEST.includes(b)) - Number(LONGEST.includes(a))).map((name, index) => {
    const junitPath = join(scratch, `${index}.xml`);
    return { name, junitPath, args: ["test", "-A", "--no-check", `--junit-path=${junitPath}`, name] };
  }),
].filter(({ name }) => Deno.args.length === 0 || Deno.args.some((part) => name.includes(part)));
if (jobs.length === 0) throw new Error(`No check has ${Deno.args.join(" or ")} in its name.`);

const total = { passed: 0, failed: 0, skipped: 0 }, failedJobs: string[] = [], queue = jobs.values();
await Promise.all(Array.from({ length: availableParallelism() }, async () => {
  for (const job of queue) await runJob(job);
}));
rmSync(scratch, { recursive: true });

if (failedJobs.length > 0) console.log(`\nFailed: ${failedJobs.join(", ")}`);
if (total.skipped > 0) console.log(`\n${total.skipped} skipped, for want of test data or of a tool`);
console.log(`${total.passed} passed, ${total.failed} failed`);
process.exitCode = total.failed === 0 ? 0 : 1;

async function runJob({ name, args, junitPath }: Job): Promise<void> {
  const startMs = performance.now(), options = { cwd: packagePath(""), timeout: TIME_LIMIT_MS, maxBuffer: 2 ** 28 };
  const [ok, output] = await new Promise<[boolean, string]>((resolve) =>
    execFile(Deno.execPath(), args, options, (error, stdout, stderr) => resolve([!error, stdout + stderr])).stdin?.end()
  );
  const junit = junitPath && existsSync(junitPath) ? readFileSync(junitPath, "utf8") : "";
  const count = (tag: RegExp): number => junit.match(tag)?.length ?? 0;
  const failures = count(/<(failure|error)\b/g), skipped = count(/<skipped\b/g);
  total.passed += count(/<testcase\b/g) - failures - skipped;
  total.failed += Math.max(failures, ok ? 0 : 1);
  total.skipped += skipped;
  const seconds = ((performance.now() - startMs) / 1000).toFixed(1);
  console.log(`${ok ? "ok  " : "FAIL"} ${name} (${seconds} s${skipped > 0 ? `, ${skipped} skipped` : ""})`);
  if (ok) return;
  failedJobs.push(name);
  console.log(output);
}
