import type { Target } from "./cells.ts";
import type { Columns, Labels } from "./columns.ts";
import type { Replicates } from "./estimate.ts";
import type { Timeline } from "./timeline.ts";

/** What a prediction is made from. */
export interface Input {
  readonly columns: Columns;
  /** The combination of discrete values in each row, if there are any. Rows are compared only with their own kind. */
  readonly kinds?: Labels;
  /** Whether several targets will follow, so that it pays to keep what they share. */
  readonly reused: boolean;
}

/** What the estimates on one dataset share. */
export interface Sampling {
  readonly timeline: Timeline;
  /** The rows that an estimate averages over. */
  readonly points: Int32Array;
}

/** The mutual information between one input and any target. */
export type Informant = (target: Target) => Replicates;
