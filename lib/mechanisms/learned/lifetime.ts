import type { Segment } from "../../tracks/segment.ts";
import type { Packet } from "../mechanism.ts";

/** When a packet's life ends. */
export interface Limits {
  readonly threshold: number;
  readonly tickSeconds: number;
  readonly mostTicks: number;
}

/**
 * The ticks until a first-order packet, sent at `start`, errs on the ground by more than the threshold. The segment's end
 * stops it too. Unless a packet is given, it is dr1's.
 */
export function lifetimeTicks(
  { position: [x, y], velocity: [vx, vy], length }: Segment,
  start: number,
  { threshold, tickSeconds, mostTicks }: Limits,
  packet?: Packet,
): number {
  const fromX = packet?.[0] ?? x[start], dx = (packet?.[3] ?? vx[start]) * tickSeconds;
  const fromY = packet?.[1] ?? y[start], dy = (packet?.[4] ?? vy[start]) * tickSeconds;
  const last = Math.min(mostTicks, length - start);
  for (let k = 1; k < last; k++) {
    if ((fromX + dx * k - x[start + k]) ** 2 + (fromY + dy * k - y[start + k]) ** 2 > threshold ** 2) return k;
  }
  return last;
}
