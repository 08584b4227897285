import { informationCurves } from "../information/curves.ts";
import { lifeCycle } from "../information/life_cycle.ts";
import { INFORMATION_OPTIONS, planInformation } from "../information/options.ts";
import { checkMechanisms } from "../mechanisms/check.ts";
import { planReplay, REPLAY_OPTIONS, type ReplayOptions } from "../replay/options.ts";
import { FOOTINGS, packetReductions, type ReductionOptions } from "../replay/reductions.ts";
import { checkMeasures, MEASURE_OPTIONS, type MeasureOptions, replay } from "../replay/replay.ts";
import { TRIGGER_OPTIONS } from "../replay/trigger.ts";
import { checkChoice } from "../runtime/checks.ts";
import type { Table } from "../runtime/table.ts";
import type { Dataset } from "../tracks/dataset.ts";
import { checkGrouping } from "../tracks/groups.ts";
import { makeSegment } from "../tracks/segment.ts";
import type { SweepFunction } from "./plan.ts";

/** What a sweep needs to know of a function that gives a table. */
export interface Sweepable {
  readonly options: readonly string[];
  /** The options that hold mechanisms, which a plan may give by name. */
  readonly mechanismLists: readonly string[];
  /** The lists whose items are a job each. */
  readonly split: readonly string[];
  /** The lists whose items share their work, each with its column. One job does them all, but stores them apart. */
  readonly shared: Readonly<Record<string, string>>;
  readonly dataIsOptional?: boolean;
  /** Refuses whatever can be refused without the data. */
  check(options: never): void;
  call(data: Dataset, options: never): Table | Promise<Table>;
}

/** Stands in for the data while options are checked. */
const ANY_DATA: Dataset = {
  name: "the data",
  tickSeconds: 0.05,
  tracks: [{
    entity: "",
    session: "",
    rows: 2,
    segments: [makeSegment({ startSeconds: 0, position: [Float64Array.of(0, 1), Float64Array.of(0, 1)] }, 0.05)],
  }],
  simulated: false,
  notes: [],
};

function checkInformation(options: ReplayOptions): void {
  planReplay("sweep", ANY_DATA, options);
  planInformation(ANY_DATA, options as object);
}

export const FUNCTIONS: Readonly<Record<Exclude<SweepFunction, "trainBank">, Sweepable>> = {
  replay: {
    options: [...REPLAY_OPTIONS, ...MEASURE_OPTIONS],
    mechanismLists: ["mechanisms"],
    split: ["mechanisms", "thresholds"],
    shared: { latenciesMs: "latency_ms" },
    check(options: ReplayOptions & MeasureOptions) {
      planReplay("sweep", ANY_DATA, options);
      checkGrouping(options.by);
      checkMeasures(options.measures);
    },
    call: replay,
  },
  // One row sums over the thresholds, so they stay together.
  packetReductions: {
    options: [...REPLAY_OPTIONS, "baselines", "at", "by"],
    mechanismLists: ["mechanisms", "baselines"],
    split: ["mechanisms"],
    shared: { latenciesMs: "latency_ms" },
    check(options: ReductionOptions) {
      const { axes } = planReplay("sweep", ANY_DATA, options);
      checkGrouping(options.by);
      if (options.baselines !== undefined) checkMechanisms(options.baselines, axes, "baselines");
      if (options.at !== undefined) checkChoice("The option at", options.at, FOOTINGS);
    },
    call: packetReductions,
  },
  informationCurves: {
    options: ["mechanisms", "lags", "thresholds", ...INFORMATION_OPTIONS, ...TRIGGER_OPTIONS, "seed"],
    mechanismLists: ["mechanisms"],
    split: ["mechanisms"],
    shared: { thresholds: "threshold", lags: "lag" },
    check: checkInformation,
    call: informationCurves,
  },
  lifeCycle: {
    options: [...REPLAY_OPTIONS, ...INFORMATION_OPTIONS],
    mechanismLists: ["mechanisms"],
    split: ["mechanisms"],
    shared: { thresholds: "threshold", latenciesMs: "latency_ms" },
    check: checkInformation,
    call: lifeCycle,
  },
};
