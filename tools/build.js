// Builds the package's JavaScript and types from lib/, into dist/ or the folder given. Node strips no types inside
// node_modules, and npm runs this file on a git install, so it is plain JavaScript. Types are checked elsewhere.

import { execSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url)), lib = join(root, "lib");
const out = resolve(process.argv[2] ?? join(root, "dist"));
if (!process.argv[2]) rmSync(out, { recursive: true, force: true });

// A fresh clone has no compiler yet.
if (!existsSync(join(root, "node_modules", "typescript"))) {
  const flags = "--include=dev --dry-run=false --no-package-lock --ignore-scripts --no-audit --no-fund";
  execSync(`npm install --prefix . ${flags}`, { cwd: root, stdio: ["ignore", 2, 2] });
}
const { default: ts } = await import("typescript");

const files = readdirSync(lib, { recursive: true }).filter((file) =>
  statSync(join(lib, file)).isFile() && !file.endsWith("_test.ts")
);
for (const file of files) {
  mkdirSync(dirname(join(out, file)), { recursive: true });
  if (!file.endsWith(".ts") || file.endsWith(".d.ts")) cpSync(join(lib, file), join(out, file));
}

const program = ts.createProgram(files.filter((file) => file.endsWith(".ts")).map((file) => join(lib, file)), {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  lib: ["lib.es2023.d.ts", "lib.dom.d.ts"],
  types: ["node"],
  typeRoots: [join(root, "node_modules", "@types")],
  rootDir: lib,
  outDir: out,
  strict: true,
  noCheck: true,
  declaration: true,
  verbatimModuleSyntax: true,
  rewriteRelativeImportExtensions: true,
});
const { diagnostics } = program.emit(undefined, (path, text) => {
  // The compiler rewrites the endings of imports in code, but not in declarations.
  writeFileSync(path, path.endsWith(".d.ts") ? text.replace(/((?:from |import\(? ?)"\.[^"]*)\.ts"/g, '$1.js"') : text);
});
const problems = [...program.getSyntacticDiagnostics(), ...diagnostics];
if (problems.length > 0) {
  console.error(ts.formatDiagnostics(problems, ts.createCompilerHost({})));
  process.exit(1);
}
chmodSync(join(out, "cli", "main.js"), 0o755);
