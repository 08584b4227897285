import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

/** Writes a notebook of code cells. One that starts with "// parameters" gets that tag. */
export function writeNotebook(path, ...sources) {
  const cells = sources.map((source, i) => ({
    cell_type: "code",
    id: `cell-${i + 1}`,
    metadata: source.startsWith("// parameters") ? { tags: ["parameters"] } : {},
    source,
    execution_count: null,
    outputs: [],
  }));
  const kernelspec = { name: "reckonlab", display_name: "Reckonlab (Deno)", language: "typescript" };
  writeFileSync(path, JSON.stringify({ cells, metadata: { kernelspec }, nbformat: 4, nbformat_minor: 5 }));
  return path;
}

/** What each cell of a saved notebook shows as plain text. */
export function shownText(path) {
  return JSON.parse(readFileSync(path, "utf8")).cells.map(({ outputs = [] }) =>
    outputs.flatMap((output) => output.text ?? output.data?.["text/plain"] ?? output.evalue).join("")
  );
}

/** Whether a command cannot be run here. */
export function lacks(command, ...args) {
  return spawnSync(command, [...args, "--version"], { stdio: "ignore" }).status !== 0;
}

/** Waits for a condition, and returns its value. */
export async function until(condition, what, seconds = 120) {
  for (const end = Date.now() + 1000 * seconds; Date.now() < end; await sleep(50)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

/** Whether a process still runs. One that has ended but was never collected by its parent does not. */
export function isRunning(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return /^[^Z]/.test(`${spawnSync("ps", ["-o", "stat=", "-p", `${pid}`]).stdout ?? ""}`.trim());
  }
}
