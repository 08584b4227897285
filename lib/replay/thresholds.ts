import { median } from "simple-statistics";
import { checkList } from "../runtime/checks.ts";
import { roundNumber } from "../runtime/numbers.ts";
import { note } from "../runtime/reporter.ts";
import { type Dataset, sampleCount, segmentsOf } from "../tracks/dataset.ts";
import { checkThreshold } from "./trigger.ts";

const DRIFT_TICKS = 4;
const MOST_PROBES = 20_000;

/** The given thresholds, checked; or else four that suit the data, with a note that says so. */
export function chooseThresholds(data: Dataset, given: readonly number[] | undefined): readonly number[] {
  if (given !== undefined) return [...new Set(checkList("thresholds", given).map(checkThreshold))];
  const thresholds = data.thresholds ?? thresholdsForScale(data);
  note(`Using thresholds ${thresholds.join(", ")}, which suit the scale of this data. --threshold sets others.`);
  return thresholds;
}

/** They double from a round number near the distance that a moving entity drifts from a straight line in a few ticks. */
function thresholdsForScale(data: Dataset): number[] {
  const segments = segmentsOf(data), stride = Math.ceil(sampleCount(segments) / MOST_PROBES);
  const drifts: number[] = [], steps: number[] = [];
  for (const { position: [x, y], length } of segments) {
    for (let i = 1; i < length; i += stride) {
      const dx = x[i] - x[i - 1], dy = y[i] - y[i - 1], later = i + DRIFT_TICKS;
      if (dx === 0 && dy === 0) continue;
      steps.push(Math.hypot(dx, dy));
      if (later < length) {
        drifts.push(Math.hypot(x[later] - x[i] - DRIFT_TICKS * dx, y[later] - y[i] - DRIFT_TICKS * dy));
      }
    }
  }
  // Straight motion drifts by rounding error alone, and rest not at all.
  const scale = steps.length === 0 ? 1 : Math.max(drifts.length > 0 ? median(drifts) : 0, median(steps) / 20);
  return [1, 2, 4, 8].map((factor) => Number((factor * roundNumber(scale)).toPrecision(2)));
}
