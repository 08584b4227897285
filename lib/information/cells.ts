import { roundNumber } from "../runtime/numbers.ts";
import { type Columns, extentOf, farRows, labelRows, type Labels } from "./columns.ts";
import { BlockMeans, type Replicates } from "./estimate.ts";
import { blockOf, type Timeline } from "./timeline.ts";

/** A variable rounded to cells. */
export interface Cells extends Labels {
  /** The unrounded values in units of a cell, shifted so that rounding down gives the cell. */
  readonly coordinates: Columns;
  readonly far: Uint8Array;
}

/** Recordings on a lattice put many values exactly on an edge, where rounding error alone would pick the cell. */
const EDGE_NUDGE = 2 ** -14;
const USUAL_CELLS = 500;

/** A value in units of a cell. Cells are centred on the multiples of `resolution`. */
export function cellCoordinate(value: number, resolution: number): number {
  return value / resolution + (0.5 + EDGE_NUDGE);
}

export function cellsOf(columns: Columns, resolutions: readonly number[]): Cells {
  const coordinates = columns.map((column, c) => column.map((value) => cellCoordinate(value, resolutions[c])));
  const { length } = columns[0];
  return {
    coordinates,
    far: farRows(coordinates, length),
    ...labelRows(coordinates.map((c) => c.map(Math.floor)), length),
  };
}

/** A round size that cuts the range of the columns into about `cells` cells in all. */
export function resolutionFor(columns: Columns, cells: number = USUAL_CELLS): number {
  const extents = columns.map(extentOf).sort((a, b) => b - a);
  // An axis narrower than a cell adds no cells, so it takes no part.
  const sizes = extents.map((_, last) =>
    (extents.slice(0, last + 1).reduce((a, b) => a * b) / cells) ** (1 / (last + 1))
  );
  return extents[0] > 0 ? roundNumber(Math.max(...sizes)) : 1;
}

/** What is to be predicted: for each row, the cell of some other row. */
export interface Target {
  readonly cells: Cells;
  /** The row whose cell each row is paired with, or −1 for none. */
  readonly partner: Int32Array;
  readonly pairs: number;
  /** The share of the pairs that each cell has, by its label. */
  readonly probability: Float64Array;
  /** Equation (7). */
  readonly entropy: Replicates;
}

export function targetOf(cells: Cells, timeline: Timeline, partner: Int32Array): Target {
  const counts = new Float64Array(cells.count), surprise = new BlockMeans(timeline.blocks);
  let pairs = 0;
  for (let row = 0; row < partner.length; row++) {
    if (partner[row] < 0) continue;
    counts[cells.label[partner[row]]]++;
    pairs++;
  }
  const bits = counts.map((count) => Math.log2(pairs / count));
  for (let row = 0; row < partner.length; row++) {
    if (partner[row] >= 0) surprise.add(blockOf(timeline, row), bits[cells.label[partner[row]]]);
  }
  return { cells, partner, pairs, probability: counts.map((count) => count / pairs), entropy: surprise.replicates() };
}

/** Pairs each row with the one `lag` ticks later in its segment. */
export function laterRows({ ticksLeft }: Timeline, lag: number): Int32Array {
  const partner = new Int32Array(ticksLeft.length);
  for (let row = 0; row < partner.length; row++) partner[row] = ticksLeft[row] >= lag ? row + lag : -1;
  return partner;
}
