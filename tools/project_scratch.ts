import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../lib/runtime/package.ts";

/** Runs `work` with a scratch folder inside the checkout, where "reckonlab" and its dependencies can be imported. */
export async function inProjectScratch<T>(work: (folder: string) => T): Promise<Awaited<T>> {
  mkdirSync(packagePath(".scratch"), { recursive: true });
  const folder = mkdtempSync(join(packagePath(".scratch"), "run-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
