import { checkMechanism } from "../mechanisms/check.ts";
import type { Mechanism } from "../mechanisms/mechanism.ts";
import type { Trigger } from "../replay/trigger.ts";
import { wholeTicks } from "../runtime/numbers.ts";
import type { Dataset } from "../tracks/dataset.ts";
import { type Cells, cellsOf, laterRows, targetOf } from "./cells.ts";
import type { Replicates } from "./estimate.ts";
import type { Sampling } from "./estimator.ts";
import { kdeInformant } from "./kde.ts";
import type { InformationPlan } from "./options.ts";
import { extrapolations, hypotheticalPackets, packetInput, positionsOf } from "./packets.ts";
import { stratifiedRows, timelineOf } from "./timeline.ts";

/** The information at one lag. */
export interface CurvePoint {
  readonly entropy: Replicates;
  /** I(u; x_τ), equation (13). */
  readonly stored: Replicates;
  /** I(x; x̃_τ), in equation (15). */
  readonly used: Replicates;
}

/** One mechanism's information at any lag up to the model's longest. Each lag is estimated once. */
export type Curve = (lag: number) => CurvePoint;

const WINDOW_SECONDS = 3;
const EVALUATION_POINTS = 4000;
/** A lag needs this many evaluation points that have a future, and as many pairs beyond any one point's window. */
const FEWEST_PAIRS = 20;

/** The information model of Zhang, Ward and McLoone 2012, on one dataset. */
export class InformationModel {
  readonly cells: Cells;
  readonly sampling: Sampling;
  /** H(x). */
  readonly entropy: Replicates;
  /** The longest lag that leaves enough pairs for an estimate; −1 if none does. */
  readonly longestLag: number;

  constructor(readonly data: Dataset, readonly plan: InformationPlan, seed: number) {
    const timeline = timelineOf(data, wholeTicks(WINDOW_SECONDS, data.tickSeconds));
    const points = stratifiedRows(timeline.length, EVALUATION_POINTS, seed, "evaluation");
    const positions = positionsOf(data, plan.informationAxes), { ticksLeft, windowTicks } = timeline;
    this.cells = cellsOf(positions, positions.map(() => plan.resolution));
    this.sampling = { timeline, points };
    this.entropy = targetOf(this.cells, timeline, laterRows(timeline, 0)).entropy;
    this.longestLag = Math.min(
      ticksLeft.slice().sort().at(-(2 * windowTicks + FEWEST_PAIRS)) ?? -1,
      points.map((row) => ticksLeft[row]).sort().at(-FEWEST_PAIRS) ?? -1,
    );
  }

  curve(mechanism: Mechanism, trigger: Trigger): Curve {
    const { data, cells, sampling } = this, axes = this.plan.informationAxes, known = new Map<number, CurvePoint>();
    checkMechanism(mechanism, axes);
    const packets = hypotheticalPackets(data, mechanism, trigger);
    const stored = kdeInformant(packetInput(mechanism, packets, axes), sampling);
    return (lag) => {
      if (known.has(lag)) return known.get(lag)!;
      const target = targetOf(cells, sampling.timeline, laterRows(sampling.timeline, lag));
      const columns = extrapolations(mechanism, packets, lag * data.tickSeconds, axes);
      const used = kdeInformant({ columns, reused: false }, sampling);
      return known.set(lag, { entropy: target.entropy, stored: stored(target), used: used(target) }).get(lag)!;
    };
  }

  /** Why there is no estimate at a lag beyond the longest. */
  tooShortFor(lag: number): string {
    const { data: { name }, longestLag } = this;
    return longestLag < 0
      ? `${name} is too short to estimate information from. Use a longer recording.`
      : `The segments of ${name} are too short for information at a lag of ${lag} ticks. They allow up to ${longestLag}.`;
  }
}
