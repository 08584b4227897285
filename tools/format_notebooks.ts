// Formats the cells of the project's notebooks, or with --check names the notebooks that need it.
//
// `deno fmt --check` cannot judge a notebook. It takes a cell with no line break at its end, as Jupyter saves them, for
// unformatted, although formatting leaves it as it is; and its cache then hides that on one machine only. So deno.json
// excludes notebooks, and their bytes are compared here.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import process from "node:process";
import { writeWhole } from "../lib/runtime/files.ts";
import { packagePath } from "../lib/runtime/package.ts";
import { projectFiles } from "./files.ts";

for (const name of projectFiles(".ipynb", "notebooks").filter((name) => !name.includes("/."))) {
  const input = readFileSync(packagePath(name)), options = { input, cwd: packagePath(""), maxBuffer: 2 ** 28 };
  const formatted = execFileSync(Deno.execPath(), ["fmt", "--ext=ipynb", "-"], options);
  if (formatted.equals(input)) continue;
  if (Deno.args.includes("--check")) {
    console.error(`${name} is not formatted. Run: deno task format`);
    process.exitCode = 1;
  } else await writeWhole(packagePath(name), formatted);
}
