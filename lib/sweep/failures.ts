import { InputError } from "../runtime/errors.ts";
import { groupBy } from "../runtime/group_by.ts";
import { counted } from "../runtime/numbers.ts";
import { resultTable, type Table } from "../runtime/table.ts";

/** A job that gave no result. */
export interface Failure {
  readonly job: string;
  readonly error: string;
}

/** Some jobs of a sweep failed. The others ran to their end, and their rows are in `results`. */
export class SweepError extends InputError {
  /** The rows of the jobs that finished. */
  readonly results: Table;
  /** One row for each `job` that failed, with its `error`. */
  readonly failures: Table;

  constructor(failures: readonly Failure[], jobCount: number, results: Table) {
    super(messageFor(failures, jobCount));
    this.results = results;
    this.failures = resultTable(failures);
    // A notebook would print both tables, column by column, under the message.
    Object.defineProperties(this, { results: { enumerable: false }, failures: { enumerable: false } });
  }
}

/** Jobs that fail alike, as all those of an unreadable file do, share a line. */
function messageFor(failures: readonly Failure[], jobCount: number): string {
  const lines = groupBy(failures, ({ error }) => [error]).map(([{ job, error }, ...others]) =>
    `  ${job}${others.length > 0 ? ` (and ${counted(others.length, "other job")})` : ""}: ${error}`
  );
  return [`${failures.length} of ${counted(jobCount, "job")} failed, so the table lacks their rows:`, ...lines].join(
    "\n",
  );
}
