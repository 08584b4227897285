import { median } from "simple-statistics";
import { checkList, checkNumber } from "../../runtime/checks.ts";
import { type Dataset, segmentsOf } from "../../tracks/dataset.ts";
import { usualThresholds } from "../../tracks/usual_thresholds.ts";
import { lifetimeTicks } from "./lifetime.ts";

/** The units that the networks work in, so that one design serves any unit of length and any rate. */
export interface Scale {
  /** The geometric middle of the thresholds. */
  readonly length: number;
  /** The ticks in a step, which is about a tenth of the life of a dead reckoning packet, and at least a tick. */
  readonly stepTicks: number;
  readonly stepSeconds: number;
}

const STEPS_IN_A_LIFE = 10;
/** The oldest input must lie within a live sender's history. */
const MOST_STEP_TICKS = 16;

/** Below this speed, in lengths a step, an entity has no direction of travel. */
export const RESTING_SPEED = 0.0025;

/** Checks thresholds to learn for, and sorts them. */
export function checkLearningThresholds(thresholds: readonly number[]): number[] {
  const checked = checkList("thresholds", thresholds)
    .map((threshold) => checkNumber("A threshold to learn for", threshold, { above: 0 }));
  return [...new Set(checked)].sort((a, b) => a - b);
}

/** The given thresholds in order, or else the data's usual ones. */
export function thresholdsFor(data: Dataset, given: readonly number[] | undefined): number[] {
  return checkLearningThresholds(given ?? usualThresholds(data));
}

/** The scale of a recording at some sorted thresholds. */
export function scaleOf(data: Dataset, thresholds: readonly number[]): Scale {
  const { tickSeconds } = data, length = Math.sqrt(thresholds[0] * thresholds.at(-1)!), lives: number[] = [];
  const limits = { threshold: length, tickSeconds, mostTicks: MOST_STEP_TICKS * STEPS_IN_A_LIFE * 2 };
  for (const segment of segmentsOf(data)) {
    for (let tick = 0; tick < segment.length;) {
      const life = lifetimeTicks(segment, tick, limits);
      if (life < limits.mostTicks) lives.push(life);
      tick += life;
    }
  }
  const steps = lives.length > 0 ? Math.floor(median(lives) / STEPS_IN_A_LIFE) : 1;
  const stepTicks = Math.max(1, Math.min(MOST_STEP_TICKS, steps));
  return { length, stepTicks, stepSeconds: stepTicks * tickSeconds };
}
