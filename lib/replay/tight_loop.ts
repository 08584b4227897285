import { SegmentHistory } from "../mechanisms/history.ts";
import type { Mechanism } from "../mechanisms/mechanism.ts";
import type { ErrorTally } from "../metrics/error_tally.ts";
import type { Segment } from "../tracks/segment.ts";
import { notFinite, type Transmitter } from "./transmitter.ts";
import type { Trigger } from "./trigger.ts";

/** A follower of the sender that wants only its packets and the sum of its errors. */
export interface TotalsListener {
  readonly errors: ErrorTally;
  sent(transmitter: Transmitter): void;
}

/** Whether `playTightly` serves: the error is planar, and nothing but the threshold and the heartbeat needs each tick. */
export function playsTightly({ sender }: Transmitter, { area, axes }: Trigger): boolean {
  return sender.observe === undefined && area === Infinity && axes === "xy";
}

/**
 * The commonest replay as one tight loop, about three times as fast as stepping a transmitter and telling a listener.
 * It gives the sender's own errors, and a test holds it to the same results.
 */
export function playTightly(
  segment: Segment,
  past: SegmentHistory,
  mechanism: Mechanism,
  { threshold, tickSeconds, heartbeatTicks }: Trigger,
  transmitter: Transmitter,
  listener: TotalsListener,
): void {
  const { length, position: [x, y] } = segment, { packet, shown, sender } = transmitter;
  let sum = 0, sumOfSquares = 0, highest = 0;
  for (let tick = 0; tick < length;) {
    SegmentHistory.seek(past, tick);
    transmitter.encode(past, packet);
    if (sender.sent !== undefined) sender.sent(packet);
    listener.sent(transmitter);
    const sentTick = tick, end = Math.min(length, tick + heartbeatTicks) | 0;
    for (; tick < end; tick++) {
      mechanism.extrapolate(packet, (tick - sentTick) * tickSeconds, shown);
      const dx = shown[0] - x[tick], dy = shown[1] - y[tick], error = Math.sqrt(dx * dx + dy * dy);
      if (!(error <= threshold)) {
        if (!(error < Infinity)) {
          SegmentHistory.seek(past, tick);
          throw notFinite("the position that it extrapolates", shown.join(", "));
        }
        if (tick > sentTick) break;
      }
      sum += error;
      sumOfSquares += error * error;
      if (error > highest) highest = error;
    }
  }
  listener.errors.addMany(length, sum, sumOfSquares, highest);
}
