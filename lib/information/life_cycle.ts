import {
  planReplay,
  REPLAY_OPTIONS,
  type ReplayOptions,
  type ReplayPlan,
  replayProvenance,
} from "../replay/options.ts";
import { dependsOnThreshold } from "../replay/play.ts";
import { replay } from "../replay/replay.ts";
import { makeTrigger } from "../replay/trigger.ts";
import { checkOptionNames, pickOptions } from "../runtime/checks.ts";
import { wholeTicks } from "../runtime/numbers.ts";
import { warn, withProgress } from "../runtime/reporter.ts";
import { resultTable, type Row, rowsOf, type Table } from "../runtime/table.ts";
import type { Dataset } from "../tracks/dataset.ts";
import { averageOver, functioningPeriod, onEstimatedLags } from "./functioning_period.ts";
import { type Curve, InformationModel } from "./model.ts";
import { INFORMATION_OPTIONS, type InformationOptions, planInformation } from "./options.ts";

/** A comparison, and how to measure its information. */
export interface LifeCycleOptions extends ReplayOptions, InformationOptions {}

type ReplayRow = Row & { mechanism: string; threshold: number; latency_ms: number; packets: number };

/**
 * Follows the bits from the entity to the remote screen. Each row of `replay` gains the position's `entropy`, the mean
 * functioning period `period_ms`, the bits that a packet holds over that period (`stored_local`) and over the same
 * period after the latency (`stored_remote`), those that the extrapolation keeps (`used`), and `efficiency`, which is
 * used / stored_remote. Efficiency is null where nothing is stored.
 *
 * ```ts
 * import { deadReckoning, lifeCycle, loadDataset } from "reckonlab";
 *
 * lifeCycle(await loadDataset("nexuiz"), { mechanisms: [deadReckoning(1)], thresholds: [12] }).print();
 * ```
 */
export function lifeCycle(data: Dataset, options: LifeCycleOptions): Table {
  checkOptionNames("lifeCycle", options, [...REPLAY_OPTIONS, ...INFORMATION_OPTIONS]);
  const plan = planReplay("lifeCycle", data, pickOptions(options, REPLAY_OPTIONS));
  const model = new InformationModel(data, planInformation(data, options), plan.seed);
  const replayed = rowsOf<ReplayRow>(replay(data, plan)),
    curveFor = latestCurve(model, plan),
    doubts = new Set<string>();
  const rows = withProgress("Estimating information", replayed.length, (progress) =>
    replayed.map((row) => {
      const bits = bitsOf(model, row, curveFor, doubts);
      progress.advance();
      return { ...row, ...bits };
    }));
  doubts.forEach(warn);
  return resultTable(rows, replayProvenance(data, plan, model.plan));
}

/** Rows come mechanism by mechanism and threshold by threshold, so one curve at a time is enough to keep. */
function latestCurve(model: InformationModel, plan: ReplayPlan): (row: ReplayRow) => Curve {
  let latest: { key: string; curve: Curve } | undefined;
  return (row) => {
    const mechanism = plan.mechanisms.find(({ name }) => name === row.mechanism)!;
    const trigger = makeTrigger(row.threshold, model.data.tickSeconds, plan);
    const key = `${
      dependsOnThreshold(mechanism, trigger, model.data.tracks[0].entity) && row.threshold
    } ${mechanism.name}`;
    if (latest?.key !== key) latest = { key, curve: model.curve(mechanism, trigger) };
    return latest.curve;
  };
}

function bitsOf(
  model: InformationModel,
  row: ReplayRow,
  curveFor: (row: ReplayRow) => Curve,
  doubts: Set<string>,
): Row {
  const { tickSeconds } = model.data, periodTicks = model.sampling.timeline.length / row.packets;
  const latencyTicks = wholeTicks(row.latency_ms / 1000, tickSeconds);
  const average = (quantity: "stored" | "used", firstLag: number): number | null => {
    if (firstLag + Math.ceil(periodTicks) - 1 <= model.longestLag) {
      const weights = onEstimatedLags(functioningPeriod(periodTicks, firstLag), model.longestLag);
      return averageOver(curveFor(row), quantity, weights)[0];
    }
    doubts.add(`Some bits are left empty. ${model.tooShortFor(model.longestLag + 1)}`);
    return null;
  };
  const stored_remote = average("stored", latencyTicks), used = average("used", latencyTicks);
  return {
    entropy: model.entropy[0],
    period_ms: periodTicks * tickSeconds * 1000,
    stored_local: average("stored", 0),
    stored_remote,
    used,
    efficiency: stored_remote !== null && stored_remote > 0 ? used! / stored_remote : null,
  };
}
