import { isRecord } from "./records.ts";

/**
 * Something is wrong with what the caller gave: a file, an option or a mechanism. The message names the value, the
 * place and the remedy.
 */
export class InputError extends Error {
  override readonly name: string = "InputError";

  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
    // The library's frames would only bury the message, and notebooks print whatever is here.
    this.stack = `InputError: ${message}`;
  }
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const LONGEST_QUOTE = 80, DEEPEST_QUOTE = 3;

/** A value as a message shows it: text in quotes, with control characters escaped, and cut short. */
export function quote(value: unknown): string {
  const text = written(value, 0);
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 3)}…` : text;
}

/** As JSON, which would show NaN and Infinity as null, and fail on a value that holds itself. */
function written(value: unknown, depth: number): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (!Array.isArray(value) && !isRecord(value) && (Object(value) !== value || "toString" in (value as object))) {
    return String(value);
  }
  if (depth === DEEPEST_QUOTE) return "…";
  const parts = Array.isArray(value)
    ? Array.from(value.slice(0, LONGEST_QUOTE), (item) => written(item, depth + 1))
    : Object.entries(value as object).slice(0, LONGEST_QUOTE).filter(([, part]) => part !== undefined)
      .map(([name, part]) => `${JSON.stringify(name)}:${written(part, depth + 1)}`);
  return Array.isArray(value) ? `[${parts.join()}]` : `{${parts.join()}}`;
}

const FILE_PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder. Check the path",
  EACCES: "permission was denied. Check who may use it",
  EPERM: "permission was denied. Check who may use it",
  EISDIR: "it is a folder. Name a file",
  ENOTDIR: "part of the path is a file, not a folder. Check the path",
  EEXIST: "a file is in the way of that folder. Choose another path",
  ENOSPC: "the disk is full. Free some space and try again",
  EROFS: "the disk is read-only. Choose another path",
};

/** What the file system threw, as an error that a user can act on. */
export function fileError(action: "read" | "write", path: string, error: unknown): InputError {
  const problem = FILE_PROBLEMS[(error as { code?: string }).code ?? ""] ?? messageOf(error);
  return new InputError(`Cannot ${action} ${path}: ${problem}.`, { cause: error });
}
