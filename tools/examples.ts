import { readFileSync } from "node:fs";
import { packagePath } from "../lib/runtime/package.ts";
import { projectFiles, sourceFiles } from "./files.ts";

/** A fenced block of a page or of a doc comment. */
export interface Block {
  /** Its file and line. */
  readonly place: string;
  readonly language: string;
  readonly text: string;
  /** Its fence says `ignore`. */
  readonly ignored: boolean;
  /** The name that the page gives it, by `file=NAME` on the fence or `// NAME.ts` as its first line. */
  readonly fileName?: string;
}

/** The blocks of the README, the manual and the library's doc comments, by file. */
export function projectBlocks(): Map<string, Block[]> {
  const files = ["README.md", ...projectFiles(".md", "docs"), ...sourceFiles("lib")];
  return new Map(files.map((file) => [file, blocksOf(file, readFileSync(packagePath(file), "utf8"))]));
}

export function blocksOf(file: string, source: string): Block[] {
  const markdown = file.endsWith(".md")
    ? source
    : source.replace(/^.*$/gm, (line) => line.match(/^\s*\* ?(.*)/)?.[1] ?? "");
  return [...markdown.matchAll(/^( *)```(\w*)(.*)\n([^]*?)^ *```/gm)].map(
    ({ 1: indent, 2: language, 3: flags, 4: body, index }) => {
      const text = body.replace(new RegExp(`^${indent}`, "gm"), "");
      return {
        place: `${file}:${markdown.slice(0, index).split("\n").length}`,
        language: { typescript: "ts", bash: "sh" }[language] ?? language,
        text,
        ignored: /\bignore\b/.test(flags),
        fileName: (flags.match(/\bfile=([\w-]+\.\w+)/) ?? text.match(/^\/\/ ([\w-]+\.[jt]s)\n/))?.[1],
      };
    },
  );
}

/** The lines of a shell block that call our command, however they spell it, each starting with `reckonlab`. */
export function commandsOf({ text }: Block): string[] {
  const start = /^(\$ )?((npx -y deno@\S+|deno) task |npx )?reckonlab /;
  return text.replaceAll("\\\n", " ").split("\n").filter((line) => start.test(line))
    .map((line) => line.replace(start, "reckonlab "));
}
