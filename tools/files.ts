import { readdirSync } from "node:fs";
import { packagePath } from "../lib/runtime/package.ts";

/** The files with an ending under some of the project's folders, as sorted paths from its root. */
export function projectFiles(ending: string, ...folders: string[]): string[] {
  return folders.flatMap((folder) =>
    readdirSync(packagePath(folder), { recursive: true, encoding: "utf8" })
      .filter((file) => file.endsWith(ending)).map((file) => `${folder}/${file.replaceAll("\\", "/")}`)
  ).sort();
}

/** The TypeScript files under some folders that are not tests. */
export function sourceFiles(...folders: string[]): string[] {
  return projectFiles(".ts", ...folders).filter((file) => !file.endsWith("_test.ts"));
}
