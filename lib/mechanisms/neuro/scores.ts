import { type Network, SPLITS } from "../../learning/fit.ts";
import { type Goodness, GoodnessTally } from "../../learning/goodness.ts";
import { checkOptionNames } from "../../runtime/checks.ts";
import { resultTable, type Row, type Table } from "../../runtime/table.ts";
import { checkDataset, type Dataset, type Track } from "../../tracks/dataset.ts";
import type { Segment } from "../../tracks/segment.ts";
import { warnIfInSample } from "../check.ts";
import { SegmentHistory } from "../history.ts";
import { type Bank, checkBank, type PredictorSet } from "./bank.ts";
import type { FeatureExtractor } from "./features.ts";
import { neuroReckoning, predictors } from "./neuro_reckoning.ts";
import type { Predictor } from "./predictor.ts";
import { bankProvenance, checkTick } from "../bank_envelope.ts";

/**
 * How well each network predicts the change in velocity: Tables III to V of McCoy et al. 2007, and Table 2 of 2006. One
 * row for each `horizon` (ticks), `split` (training, validation or test) and `component` (x, y or z), with `r2`, `mse`
 * (in the data's units a second, squared), the `epochs` run and the split's `exemplars`. A bank with networks for each
 * entity has an `entity` column too.
 *
 * The paper draws its test exemplars from among their neighbours in time, which can flatter them. Give `heldOut` to add a
 * split of that name, from data that training never saw (and `features`, if `neuroReckoning` would need them).
 *
 * ```ts
 * import { bankScores, holdOut, loadDataset, trainBank } from "reckonlab";
 *
 * const { training, heldOut } = holdOut(await loadDataset("nexuiz"));
 * bankScores(await trainBank(training, { horizon: 2 }), { heldOut }).print(16);
 * ```
 */
export function bankScores(bank: Bank, options: { heldOut?: Dataset; features?: FeatureExtractor } = {}): Table {
  checkBank("bankScores", bank);
  checkOptionNames("bankScores", options, ["heldOut", "features"]);
  const { heldOut, features } = options;
  const judged = heldOut === undefined ? undefined : judge(bank, heldOut, features);
  const rows = networkRows(bank, ({ scores, curve }, set, index) => {
    const splits = SPLITS.map((split): [string, Goodness] => [split, scores[split]]),
      unseen = judged?.get(set)?.[index];
    if (unseen?.exemplars) splits.push(["held-out", unseen]);
    const epochs = curve.training.length - 1;
    return splits.flatMap(([split, { r2, mse, exemplars }]) =>
      r2.map((r2, axis) => ({ split, component: "xyz"[axis], r2, mse: mse[axis], epochs, exemplars }))
    );
  });
  const provenance = bankProvenance(bank);
  if (heldOut === undefined) return resultTable(rows, provenance);
  const dataset = `${provenance.dataset}; ${heldOut.name}`;
  return resultTable(rows, { ...provenance, dataset, simulated: provenance.simulated || heldOut.simulated });
}

/**
 * The error of each network as it trained. One row for each `horizon`, `split` (training or validation) and `epoch`
 * (0 is before training), with the `standardised_mse` of the outputs, and whether that epoch's weights were `kept`.
 *
 * ```ts
 * import { learningCurves, loadDataset, trainBank } from "reckonlab";
 *
 * learningCurves(await trainBank(await loadDataset("nexuiz"), { horizon: 1 })).print();
 * ```
 */
export function learningCurves(bank: Bank): Table {
  checkBank("learningCurves", bank);
  const rows = networkRows(
    bank,
    ({ curve, bestEpoch }) =>
      (["training", "validation"] as const).flatMap((split) =>
        curve[split].map((standardised_mse, epoch) => ({ split, epoch, standardised_mse, kept: epoch === bestEpoch }))
      ),
  );
  return resultTable(rows, bankProvenance(bank));
}

function networkRows(bank: Bank, rowsFor: (network: Network, set: PredictorSet, index: number) => Row[]): Row[] {
  return bank.sets.flatMap((set) => {
    const owner = set.entity === null ? undefined : { entity: set.entity };
    return set.networks.flatMap((network, index) =>
      rowsFor(network, set, index).map((row) => ({ ...owner, horizon: index + 1, ...row }))
    );
  });
}

/** Each set's goodness by horizon. */
function judge(bank: Bank, data: Dataset, features?: FeatureExtractor): Map<PredictorSet, Goodness[]> {
  checkDataset("The option heldOut of bankScores", data);
  warnIfInSample(data, [neuroReckoning(bank, { features })]);
  const { dimensions } = bank.settings;
  const tallies = new Map(bank.sets.map((set) => [set, set.networks.map(() => new GoodnessTally(dimensions))]));
  forEachPrediction(bank, data, features, ({ set, velocities }, { velocity }, tick) => {
    for (const [index, tally] of tallies.get(set)!.entries()) {
      for (let axis = 0, ahead = index + 1; axis < dimensions; axis++) {
        const now = velocity[axis][tick];
        tally.add(axis, velocity[axis][tick + ahead] - now, velocities[3 * ahead + axis] - now);
      }
    }
  });
  return new Map([...tallies].map(([set, byHorizon]) => [set, byHorizon.map((tally) => tally.goodness())]));
}

/** Unfolds a prediction at every tick that has a whole history before it and a whole horizon after it. */
export function forEachPrediction(
  bank: Bank,
  data: Dataset,
  features: FeatureExtractor | undefined,
  visit: (predictor: Predictor, segment: Segment, tick: number, track: Track) => void,
): void {
  checkTick(bank, data.tickSeconds);
  const { history, horizon } = bank.settings, predictorFor = predictors(bank, { features });
  for (const track of data.tracks) {
    const predictor = predictorFor(track.entity);
    for (const segment of track.segments) {
      const past = new SegmentHistory(segment, data.tickSeconds);
      for (let tick = history; tick + horizon < segment.length; tick++) {
        SegmentHistory.seek(past, tick);
        predictor.unfold(past);
        visit(predictor, segment, tick, track);
      }
    }
  }
}
