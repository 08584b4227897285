import { median } from "simple-statistics";
import { wholeTicks } from "../../runtime/numbers.ts";
import { type Dataset, segmentsOf } from "../../tracks/dataset.ts";
import { SegmentHistory } from "../history.ts";
import type { Mechanism } from "../mechanism.ts";
import { type Gate, type Medians, situationOf, SITUATIONS, type Verdict } from "./gate.ts";
import { lifetimeTicks } from "./lifetime.ts";

const HEARTBEAT_SECONDS = 5;
/** In standard errors: the saving that opens a threshold, and the gain or loss by which a situation overrules that. */
const TO_OPEN = 1;
const TO_OVERRULE = 2;
const LEAST_TRIALS = 5;

/**
 * Decides where a first-order mechanism beats dr1, on data that it has not learnt from. A threshold is open if it sends
 * clearly fewer packets there. A situation follows its threshold, unless the packets sent in it clearly last longer, or
 * shorter, than dr1's would have from the same ticks.
 */
export function decideGate(validation: Dataset, mechanism: Mechanism, thresholds: readonly number[]): Gate {
  const medians = mediansOf(validation);
  return { medians, verdicts: thresholds.map((threshold) => verdictAt(validation, mechanism, threshold, medians)) };
}

function verdictAt(data: Dataset, mechanism: Mechanism, threshold: number, medians: Medians): Verdict {
  const { tickSeconds } = data, heartbeat = Math.max(1, wholeTicks(HEARTBEAT_SECONDS, tickSeconds));
  const savings: number[] = [], gains = SITUATIONS.map((): number[] => []), packet = new Float64Array(6);
  const limits = { threshold, tickSeconds, mostTicks: heartbeat };
  let packets = 0, dr1Packets = 0;
  for (const { entity, segments } of data.tracks) {
    for (const segment of segments) {
      const past = new SegmentHistory(segment, tickSeconds);
      const sender = mechanism.sender({ tickSeconds, threshold, axes: "xy", entity });
      for (let tick = 0, due = 0, dr1Due = 0; tick < segment.length; tick++) {
        // Stretches as long as the heartbeat are near enough to independent.
        if (tick % Math.max(heartbeat, 20) === 0) savings.push(0);
        SegmentHistory.seek(past, tick);
        sender.observe?.(past);
        if (tick === dr1Due) {
          dr1Due += lifetimeTicks(segment, tick, limits);
          dr1Packets++, savings[savings.length - 1]++;
        }
        if (tick < due) continue;
        sender.encode(past, packet.fill(0));
        sender.sent?.(packet);
        due += lifetimeTicks(segment, tick, limits, packet);
        packets++, savings[savings.length - 1]--;
        gains[situationOf(past, medians)].push(Math.log((due - tick) / lifetimeTicks(segment, tick, limits)));
      }
    }
  }
  const overall = standardScore(savings) > TO_OPEN;
  const open = gains.map(standardScore).map((score) => Math.abs(score) > TO_OVERRULE ? score > 0 : overall);
  return { threshold, packets, dr1Packets, open };
}

/** The mean in standard errors; zero where there is no evidence. */
function standardScore(values: readonly number[]): number {
  const count = values.length, mean = values.reduce((sum, value) => sum + value, 0) / count;
  if (count < LEAST_TRIALS || mean === 0) return 0;
  return mean / Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (count - 1) / count);
}

/** Over the ticks in motion, or a recording that mostly rests would have one situation for all of its movement. */
function mediansOf(data: Dataset): Medians {
  const speeds: number[] = [], accelerations: number[] = [];
  for (const { velocity: [vx, vy], length } of segmentsOf(data)) {
    for (let tick = 1; tick < length; tick++) {
      if (vx[tick] === 0 && vy[tick] === 0) continue;
      speeds.push(Math.hypot(vx[tick], vy[tick]));
      accelerations.push(Math.hypot(vx[tick] - vx[tick - 1], vy[tick] - vy[tick - 1]) / data.tickSeconds);
    }
  }
  const middle = (values: number[]): number => values.length > 0 ? median(values) : 0;
  return { speed: middle(speeds), acceleration: middle(accelerations) };
}
