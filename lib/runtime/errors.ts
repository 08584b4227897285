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

/** A value as a message shows it: text in quotes, with control characters escaped, and cut short. */
export function quote(value: unknown): string {
  const isPlain = typeof value === "string" || Array.isArray(value) || value?.constructor === Object;
  const text = isPlain ? JSON.stringify(value, (_, part) => typeof part === "bigint" ? `${part}` : part) : `${value}`;
  return text.length > 80 ? `${text.slice(0, 77)}…` : text;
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
