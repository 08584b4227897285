import { InputError } from "../runtime/errors.ts";

/**
 * Finds the entities of highest priority, in linear time. The cut-off moves little from frame to frame, so one pass
 * gathers the few that come near the last one, and Hoare's selection runs on those alone.
 */
export class Ranking {
  /** After `choose`, this begins with the chosen entities, in ascending order. */
  readonly order: Int32Array;
  private readonly priority: Float64Array;
  private readonly tieBreak: Float64Array;
  private readonly eligible: Uint8Array;
  /** The entity whose turn it is, among those that tie in all else. */
  private turn = 0;
  private cutOff = 0;
  private slack = 0.1;

  constructor(priority: Float64Array, tieBreak: Float64Array, eligible: Uint8Array) {
    this.order = new Int32Array(priority.length);
    this.priority = priority;
    this.tieBreak = tieBreak;
    this.eligible = eligible;
  }

  /** Chooses up to `wanted` of the eligible entities, and tells how many. */
  choose(wanted: number): number {
    if (wanted === 0) return 0;
    let found = this.gather(this.cutOff - this.slack * Math.abs(this.cutOff));
    if (found < wanted) {
      this.slack = Math.min(1, 3 * this.slack);
      found = this.gather(-Infinity);
    } else if (found > 2 * wanted) this.slack = Math.max(1e-3, 0.99 * this.slack);
    const count = Math.min(wanted, found), { order } = this;
    if (count === 0) return 0;
    this.select(count - 1, found);
    this.cutOff = Number.isFinite(this.priority[order[count - 1]]) ? this.priority[order[count - 1]] : 0;
    this.turn = (this.turn + count) % order.length;
    order.subarray(0, count).sort();
    return count;
  }

  private gather(floor: number): number {
    const { priority, eligible, order } = this;
    let found = 0;
    for (let i = 0; i < priority.length; i++) {
      if (priority[i] < floor || eligible[i] === 0) continue;
      if (Number.isNaN(priority[i])) {
        throw new InputError(`it gave entity ${i} the priority NaN. Look for 0 / 0, or a misspelt column.`);
      }
      order[found++] = i;
    }
    return found;
  }

  /** Puts the entity of this rank in its place, with all higher ones before it. */
  private select(rank: number, length: number): void {
    const { order } = this;
    for (let left = 0, right = length - 1; left < right;) {
      const pivot = order[(left + right) >>> 1];
      let i = left, j = right;
      while (i <= j) {
        while (this.precedes(order[i], pivot)) i++;
        while (this.precedes(pivot, order[j])) j--;
        if (i > j) break;
        const swapped = order[i];
        order[i++] = order[j];
        order[j--] = swapped;
      }
      if (j < rank) left = i;
      if (rank < i) right = j;
    }
  }

  private precedes(a: number, b: number): boolean {
    const { priority, tieBreak, turn } = this;
    if (priority[a] !== priority[b]) return priority[a] > priority[b];
    if (tieBreak[a] !== tieBreak[b]) return tieBreak[a] > tieBreak[b];
    return a < turn === b < turn ? a < b : a > b;
  }
}
