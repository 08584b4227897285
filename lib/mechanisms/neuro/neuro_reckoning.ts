import { checkNumber, checkOptionNames } from "../../runtime/checks.ts";
import { InputError, quote } from "../../runtime/errors.ts";
import { extrapolateFirstOrder, FIRST_ORDER_FIELDS } from "../dead_reckoning.ts";
import type { Mechanism, Sender, SenderContext } from "../mechanism.ts";
import { rebuildable } from "../recipe.ts";
import { type Aggregation, type AggregationName, aggregationPolicy } from "./aggregation.ts";
import { type Bank, checkBank, type PredictorSet } from "./bank.ts";
import { type FeatureExtractor, featureExtractor, isBuiltIn } from "./features.ts";
import { Predictor } from "./predictor.ts";
import { checkTick } from "../bank_envelope.ts";
import { OWN_EXTRACTORS } from "./train.ts";

/** How to use a bank. */
export interface NeuroReckoningOptions {
  /** The mechanism's name; "nr" unless given. */
  readonly name?: string;
  /** Uses only the networks up to this many ticks ahead; all unless given. */
  readonly horizon?: number;
  /** How the predicted path becomes one velocity; the paper's "current-speed" unless given. */
  readonly aggregation?: AggregationName | Aggregation;
  /** For a bank with networks for each entity: uses this entity's for everyone. */
  readonly entity?: string;
  /** For a bank that was trained with your own feature extractor and then loaded from a file: that extractor. */
  readonly features?: FeatureExtractor;
}

const NEURO_RECKONING_OPTIONS = ["name", "horizon", "aggregation", "entity", "features"] as const;

/**
 * Neuro-reckoning (McCoy et al. 2006 and 2007): first-order dead reckoning whose packets carry a velocity aimed at where
 * a bank of networks expects the entity to be. The receiver is that of `dr1`.
 *
 * ```ts
 * import { holdOut, loadDataset, neuroReckoning, replay, trainBank } from "reckonlab";
 *
 * const { training, heldOut } = holdOut(await loadDataset("nexuiz"));
 * const bank = await trainBank(training, { epochs: 5 });
 * const mechanisms = [neuroReckoning(bank), neuroReckoning(bank, { name: "nr-5", horizon: 5 })];
 * replay(heldOut, { mechanisms, thresholds: [24] }).print();
 * ```
 */
export function neuroReckoning(bank: Bank, options: NeuroReckoningOptions = {}): Mechanism {
  checkBank("neuroReckoning", bank);
  checkOptionNames("neuroReckoning", options, NEURO_RECKONING_OPTIONS);
  const predictorFor = predictors(bank, options), aggregate = aggregationPolicy(options.aggregation);
  const sender = ({ tickSeconds, entity }: SenderContext): Sender => {
    checkTick(bank, tickSeconds);
    const predictor = predictorFor(entity), velocity = new Float64Array(3);
    return {
      encode(past, out): void {
        predictor.unfold(past);
        for (let axis = 0; axis < 3; axis++) velocity[axis] = predictor.velocities[axis];
        aggregate(predictor, velocity);
        for (let axis = 0; axis < 3; axis++) {
          out[axis] = past.position(axis);
          out[3 + axis] = velocity[axis];
        }
      },
    };
  };
  const mechanism = {
    name: options.name ?? "nr",
    fields: FIRST_ORDER_FIELDS,
    sender,
    extrapolate: extrapolateFirstOrder,
    trainedOn: [bank.trainingData.sketch],
  };
  if (!isBuiltIn(bank.settings.features)) return mechanism;
  return rebuildable(mechanism, import.meta.url, "neuroReckoning", [bank, options]);
}

/** The predictor for each entity. Senders share them, since a prediction leaves nothing behind for the next. */
export function predictors(bank: Bank, options: NeuroReckoningOptions): (entity: string) => Predictor {
  const most = bank.settings.horizon, extractor = extractorOf(bank, options.features);
  const horizon = checkNumber("The horizon, in ticks,", options.horizon ?? most, { least: 1, most, whole: true });
  if (options.entity !== undefined && !bank.settings.perEntity) {
    throw new InputError("This bank has one set of networks for all. Train it with perEntity to choose an entity's.");
  }
  const chosen = options.entity === undefined ? undefined : setOf(bank, options.entity);
  const made = new Map<PredictorSet, Predictor>();
  return (entity) => {
    const set = chosen ?? setOf(bank, entity);
    if (!made.has(set)) made.set(set, new Predictor(bank, set, extractor, horizon));
    return made.get(set)!;
  };
}

function setOf({ sets }: Bank, entity: string): PredictorSet {
  const set = sets.find((set) => set.entity === null || set.entity === entity);
  if (set) return set;
  throw new InputError(
    `The bank has no networks for entity ${quote(entity)}, only for ${quote(sets.map((set) => set.entity))}. ` +
      "Train one bank for all entities, or borrow another's networks with neuroReckoning(bank, { entity }).",
  );
}

/** The feature extractor that a bank was trained with. */
export function extractorOf(bank: Bank, given: FeatureExtractor | undefined): FeatureExtractor {
  const { features: name, inputs, history, dimensions } = bank.settings;
  const features = given ?? (isBuiltIn(name) ? name : OWN_EXTRACTORS.get(bank));
  const extractor = features && featureExtractor(features, history, dimensions);
  if (extractor?.name === name && extractor.size === inputs) return extractor;
  const remedy = isBuiltIn(name) ? "Leave the option features out" : "Give it as neuroReckoning(bank, { features })";
  throw new InputError(`The bank needs the feature extractor ${quote(name)}, with ${inputs} inputs. ${remedy}.`);
}
