import { type Columns, gather } from "./columns.ts";
import { kernelWeight } from "./gaussian.ts";

/** Some points by their places in a cloud, with their kernel weights. */
export interface Neighbours {
  readonly places: Int32Array;
  readonly weights: Float32Array;
}

/** The search looks this many bandwidths beyond the nearest point. Further out lies 0.05% of the kernel's mass. */
const REACH = 3.5;
const BUCKETS = 4096;
/** The buckets span this many standard deviations either way; the outermost take what lies beyond. */
const SPAN = 8;
/** A sample of the slab is too thin unless its weights add up to this share of the number looked at. */
const LEAST_YIELD = 1 / 32;

function bucketOf(value: number): number {
  return Math.max(0, Math.min(BUCKETS - 1, Math.floor((value + SPAN) * (BUCKETS / (2 * SPAN)))));
}

/** Whitened points, bucket-sorted along their first axis, so that a point's neighbours lie in one slab of places. */
export class Cloud {
  /** The point at each place. */
  readonly order: Int32Array;
  /** The place of each point. */
  readonly placeOf: Int32Array;
  readonly columns: Columns;
  private readonly clock: Float64Array;
  private readonly starts = new Int32Array(BUCKETS + 1);
  private readonly places: Int32Array;
  private readonly weights: Float32Array;
  private readonly squares: Float64Array;

  constructor(whitened: Columns, clock: Float64Array, private readonly windowTicks: number) {
    const { length } = clock, { starts } = this, first = whitened[0] ?? new Float64Array(length);
    for (let i = 0; i < length; i++) starts[bucketOf(first[i]) + 1]++;
    for (let b = 0; b < BUCKETS; b++) starts[b + 1] += starts[b];
    const next = starts.slice(), order = this.order = new Int32Array(length);
    this.placeOf = new Int32Array(length);
    for (let i = 0; i < length; i++) order[this.placeOf[i] = next[bucketOf(first[i])]++] = i;
    this.columns = whitened.map((column) => gather(column, order));
    this.clock = gather(clock, order);
    this.places = new Int32Array(length);
    this.weights = new Float32Array(length);
    this.squares = new Float64Array(length);
  }

  /**
   * The neighbours of a place, but for those near it in time, from an even sample of about `budget` points of its slab.
   * Weights are relative to the nearest, so a lone point still has some. The next call overwrites the result.
   */
  around(place: number, bandwidth: number, budget: number): Neighbours {
    const { starts, squares, places, weights } = this, centre = this.columns[0]?.[place] ?? 0;
    const scale = 1 / (bandwidth * bandwidth);
    for (let reach = REACH * bandwidth * 1.05, looks = budget;;) {
      const from = starts[bucketOf(centre - reach)], to = starts[bucketOf(centre + reach) + 1];
      const stride = Math.ceil((to - from) / looks), first = from + place % stride;
      const looked = Math.ceil((to - first) / stride), nearest = this.measure(place, first, stride, looked);
      const needed = Math.sqrt(nearest + (REACH * bandwidth) ** 2);
      if (stride === 1 && needed > reach && to - from < places.length) {
        reach = Math.min(needed, 4 * reach);
        continue;
      }
      let count = 0, total = 0;
      for (let i = 0; i < looked; i++) {
        const weight = kernelWeight((squares[i] - nearest) * scale);
        if (weight === 0) continue;
        places[count] = first + i * stride;
        total += weights[count++] = weight;
      }
      if (stride === 1 || total >= LEAST_YIELD * budget) {
        return { places: places.subarray(0, count), weights: weights.subarray(0, count) };
      }
      looks *= 4;
    }
  }

  /** Fills `squares` with squared distances from a place, infinite for neighbours in time, and returns the least. */
  private measure(place: number, first: number, stride: number, count: number): number {
    const { squares, clock, windowTicks } = this, now = clock[place];
    for (let i = 0, j = first; i < count; i++, j += stride) {
      squares[i] = Math.abs(clock[j] - now) <= windowTicks ? Infinity : 0;
    }
    for (const column of this.columns) {
      const own = column[place];
      for (let i = 0, j = first; i < count; i++, j += stride) squares[i] += (column[j] - own) * (column[j] - own);
    }
    let nearest = Infinity;
    for (let i = 0; i < count; i++) if (squares[i] < nearest) nearest = squares[i];
    return nearest;
  }
}

/** A lasting copy of at most `most` of the neighbours, drawn systematically by weight. */
export function thinned({ places, weights }: Neighbours, most: number): Neighbours {
  if (places.length <= most) return { places: places.slice(), weights: weights.slice() };
  let total = 0, count = 0;
  for (let i = 0; i < weights.length; i++) total += weights[i];
  const kept = new Int32Array(most), draws = new Float32Array(most), scale = most / total;
  for (let i = 0, due = 0.5; i < weights.length; i++) {
    due += weights[i] * scale;
    if (due < 1) continue;
    kept[count] = places[i];
    due -= draws[count++] = Math.floor(due);
  }
  return { places: kept.subarray(0, count), weights: draws.subarray(0, count) };
}
