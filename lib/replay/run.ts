import type { Mechanism } from "../mechanisms/mechanism.ts";
import { axisBits, spatialError } from "../metrics/consistency.ts";
import { wholeTicks } from "../runtime/numbers.ts";
import type { Dataset, Track } from "../tracks/dataset.ts";
import type { Segment } from "../tracks/segment.ts";
import type { ReplayPlan } from "./options.ts";
import { play } from "./play.ts";
import { Receiver } from "./receiver.ts";
import { makeTrigger } from "./trigger.ts";
import type { Transmitter } from "./transmitter.ts";

/** Follows both ends of one segment. */
export interface Observer {
  /** At each real send. */
  sent?(transmitter: Transmitter, tick: number): void;
  /** At each tick, for each latency by its index: the remote error, and the age of the packet shown. */
  shown?(latency: number, error: number, ageTicks: number, tick: number): void;
}

/** Replays one mechanism at one threshold, to a receiver at each of the plan's latencies. */
export function runReplay(
  data: Dataset,
  mechanism: Mechanism,
  threshold: number,
  plan: ReplayPlan,
  observerFor: (track: Track, segment: Segment) => Observer,
): void {
  const trigger = makeTrigger(threshold, data.tickSeconds, plan), bits = axisBits(plan.axes);
  for (const track of data.tracks) {
    for (const segment of track.segments) {
      const observer = observerFor(track, segment);
      const receivers = plan.latenciesMs.map((ms) =>
        new Receiver(mechanism, data.tickSeconds, wholeTicks(ms / 1000, data.tickSeconds))
      );
      play(track, segment, mechanism, trigger, {
        tick(transmitter, sent, { tick }) {
          if (sent) observer.sent?.(transmitter, tick);
          for (const [index, receiver] of receivers.entries()) {
            if (sent) receiver.post(transmitter.packet, tick);
            observer.shown?.(
              index,
              spatialError(receiver.show(tick), transmitter.truth, bits),
              receiver.ageTicks,
              tick,
            );
          }
        },
      });
    }
  }
}
