import { difference, nullableEstimate, ratio, type Replicates } from "../../information/estimate.ts";
import { planLifeCycle } from "../../information/life_cycle.ts";
import { InformationModel } from "../../information/model.ts";
import { INFORMATION_OPTIONS } from "../../information/options.ts";
import { type Stages, stagesOf } from "../../information/stages.ts";
import { isInSample } from "../../mechanisms/check.ts";
import { deadReckoning } from "../../mechanisms/dead_reckoning.ts";
import type { Bank } from "../../mechanisms/neuro/bank.ts";
import { neuroReckoning } from "../../mechanisms/neuro/neuro_reckoning.ts";
import { trainBank } from "../../mechanisms/neuro/train.ts";
import { replayProvenance } from "../../replay/options.ts";
import { TRIGGER_OPTIONS } from "../../replay/trigger.ts";
import { checkOptionNames } from "../../runtime/checks.ts";
import { InputError } from "../../runtime/errors.ts";
import type { Table } from "../../runtime/table.ts";
import { checkDataset, type Dataset } from "../../tracks/dataset.ts";
import { holdOut } from "../../tracks/hold_out.ts";
import { type Claim, claimTable } from "../claim.ts";
import { type InformationStudyOptions, usualThreshold } from "./setting.ts";

/** How to test the claims. */
export interface InformationClaimsOptions extends InformationStudyOptions {
  /** A bank that was trained on the training part. Unless given, one is trained. */
  readonly bank?: Bank;
  /** For training. */
  readonly workers?: number;
}

/** The paper's values are those of its Tables III to VII at 8 units and these latencies. */
const LATENCIES_MS = [250, 750];
/** An interval leaves out the estimator's bias, which differs a little between packets. No verdict rests on less. */
const BITS_ALLOWANCE = 0.02, EFFICIENCY_ALLOWANCE = 0.01;

/**
 * The claims of Zhang, Ward and McLoone 2012, tested on the held-out part of a dataset, as rows of the `scorecard`. As
 * in the paper, error and information are both along x unless other axes are given. Intervals are widened by 0.02 bits,
 * or 0.01 of efficiency, for the estimator's own error.
 *
 * ```ts
 * import { holdOut, informationClaims, loadDataset, trainBank } from "reckonlab";
 *
 * const data = await loadDataset("nexuiz"), bank = await trainBank(holdOut(data).training, { epochs: 3 });
 * (await informationClaims(data, { bank })).select("claim", "value", "verdict").print();
 * ```
 */
export async function informationClaims(data: Dataset, options: InformationClaimsOptions = {}): Promise<Table> {
  checkDataset("informationClaims", data);
  checkOptionNames("informationClaims", options, [
    "bank",
    "threshold",
    ...INFORMATION_OPTIONS,
    ...TRIGGER_OPTIONS,
    "seed",
    "workers",
  ]);
  const { training, heldOut } = holdOut(data), threshold = options.threshold ?? usualThreshold(training);
  const nr = neuroReckoning(
    options.bank ?? await trainBank(training, { seed: options.seed, workers: options.workers }),
  );
  if (isInSample(heldOut, nr)) {
    throw new InputError(
      `The bank learnt from ${heldOut.name}, so it cannot test claims there. Train it on holdOut(data).training.`,
    );
  }
  const { plan, information, weighting } = planLifeCycle("informationClaims", heldOut, {
    ...options,
    mechanisms: [deadReckoning(1), deadReckoning(2), nr],
    thresholds: [threshold],
    latenciesMs: LATENCIES_MS,
    axes: options.axes ?? options.informationAxes ?? "x",
  });
  const model = new InformationModel(heldOut, information, plan.seed);
  const stages = plan.mechanisms.map((mechanism) => stagesOf(model, mechanism, plan, weighting)(threshold));
  model.doubts.report();
  const unknown = new Float64Array(model.timeline.blocks + 1).fill(NaN);
  const claims = claimsOf(...stages.map((each) => figuresOf(each, unknown)) as [Figures, Figures, Figures]);
  return claimTable(claims, { ...replayProvenance(heldOut, plan, information), dataset: data.name });
}

type Figures = Record<"rate" | "error" | "local" | "remote" | "lost" | "used" | "usedLate" | "efficiency", Replicates>;

function figuresOf([usual, late]: readonly Stages[], unknown: Replicates): Figures {
  const { storedLocal: local = unknown, storedRemote: remote = unknown, used = unknown } = usual;
  return {
    rate: usual.periodTicks.map((ticks) => 1 / ticks),
    error: usual.meanError,
    local,
    remote,
    lost: difference(local, remote),
    used,
    usedLate: late.used ?? unknown,
    efficiency: ratio(used, remote),
  };
}

function claimsOf(dr1: Figures, dr2: Figures, nr: Figures): Claim[] {
  const lesser = (a: Replicates, b: Replicates): Replicates => a[0] <= b[0] || Number.isNaN(a[0]) ? a : b;
  const greater = (a: Replicates, b: Replicates): Replicates => a[0] >= b[0] || Number.isNaN(a[0]) ? a : b;
  const saving = (ours: Replicates, theirs: Replicates): Replicates =>
    ratio(ours, theirs).map((share) => 100 * (1 - share));
  const claim = (claim: string, measure: string, paperValue: number, figure: Replicates, allowance = 0): Claim => {
    const { value, low, high } = nullableEstimate(figure);
    const estimate = {
      value,
      low: low === null ? null : low - allowance,
      high: high === null ? null : high + allowance,
    };
    return { paper: "Zhang 2012", claim, measure, paperValue, estimate, holds: { above: 0 } };
  };
  return [
    claim(
      "NR sends fewer packets than either DR",
      "reduction in packets, %",
      11.8,
      saving(nr.rate, lesser(dr1.rate, dr2.rate)),
    ),
    claim(
      "First-order DR sends fewer packets than second-order",
      "reduction in packets, %",
      4.4,
      saving(dr1.rate, dr2.rate),
    ),
    claim(
      "NR leaves less remote inconsistency than either DR",
      "reduction in mean error at 250 ms, %",
      16.4,
      saving(nr.error, lesser(dr1.error, dr2.error)),
    ),
    claim(
      "NR's packet stores more than either DR's",
      "lead in stored_local, bits",
      0.89,
      difference(nr.local, greater(dr1.local, dr2.local)),
      BITS_ALLOWANCE,
    ),
    claim(
      "Latency takes less from NR's packet than from either DR's",
      "bits spared at 250 ms",
      0.23,
      difference(lesser(dr1.lost, dr2.lost), nr.lost),
      BITS_ALLOWANCE,
    ),
    claim(
      "Second-order DR delivers more information than first-order",
      "lead in stored_remote at 250 ms, bits",
      0.13,
      difference(dr2.remote, dr1.remote),
      BITS_ALLOWANCE,
    ),
    claim(
      "Second-order DR uses less information than first-order",
      "shortfall in used at 250 ms, bits",
      0.13,
      difference(dr1.used, dr2.used),
      BITS_ALLOWANCE,
    ),
    claim(
      "At long spans NR uses more information than either DR",
      "lead in used at 750 ms, bits",
      0.06,
      difference(nr.usedLate, greater(dr1.usedLate, dr2.usedLate)),
      BITS_ALLOWANCE,
    ),
    claim(
      "First-order DR is the most efficient",
      "lead in efficiency at 250 ms",
      0.041,
      difference(dr1.efficiency, greater(dr2.efficiency, nr.efficiency)),
      EFFICIENCY_ALLOWANCE,
    ),
    claim(
      "NR is the least efficient",
      "shortfall in efficiency at 250 ms",
      0.105,
      difference(lesser(dr1.efficiency, dr2.efficiency), nr.efficiency),
      EFFICIENCY_ALLOWANCE,
    ),
  ];
}
