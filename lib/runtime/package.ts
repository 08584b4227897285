import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The path of a file that ships with the package. The sources and their build lie equally deep in it. */
export function packagePath(relative: string): string {
  return fileURLToPath(new URL(`../../${relative}`, import.meta.url));
}

/** The version of Reckonlab. */
export const VERSION: string = JSON.parse(readFileSync(packagePath("package.json"), "utf8")).version;

/** The folder of the library, as sources or as their build. */
export const LIBRARY_URL: string = new URL("..", import.meta.url).href;
