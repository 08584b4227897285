import type { Segment } from "../../tracks/segment.ts";

/**
 * The ticks until a first-order packet, sent from the true position at `start` and moving by (dx, dy) a tick, errs on
 * the ground by more than the threshold. The segment's end stops it too, and so does `most`.
 */
export function lifetimeTicks(
  { position: [x, y], length }: Segment,
  start: number,
  dx: number,
  dy: number,
  threshold: number,
  most: number,
): number {
  const last = Math.min(most, length - start);
  for (let k = 1; k < last; k++) {
    if ((x[start] + dx * k - x[start + k]) ** 2 + (y[start] + dy * k - y[start + k]) ** 2 > threshold ** 2) return k;
  }
  return last;
}
