import { type Trainer, TRAINERS } from "../../learning/fit.ts";
import { parameterCount, type Shape } from "../../learning/perceptron.ts";
import { checkChoice, checkNumber } from "../../runtime/checks.ts";
import { InputError, quote } from "../../runtime/errors.ts";
import { counted } from "../../runtime/numbers.ts";
import { type FeatureExtractor, featureExtractor, type FeatureName } from "./features.ts";

/** How to train a bank. The defaults are those of McCoy et al. 2007, except that one bank serves all entities. */
export interface TrainingOptions {
  /** The paper's k: how many ticks before the present the networks see; 3 unless given. */
  readonly history?: number;
  /** The paper's q: the bank has a network for each of 1 to q ticks ahead; 10 unless given. */
  readonly horizon?: number;
  /** The paper's m: hidden units in each network; 8 unless given. */
  readonly hidden?: number;
  /** The paper's d; 2 unless given. With 2, vertical velocity is sent as it is. */
  readonly dimensions?: 2 | 3;
  /** The shares of exemplars for training, validation and test; [0.7, 0.15, 0.15] unless given. */
  readonly split?: readonly number[];
  /** Gives each entity networks of its own, as the paper does. */
  readonly perEntity?: boolean;
  /** The networks' inputs; the paper's "velocity-orientation" unless given. */
  readonly features?: FeatureName | FeatureExtractor;
  /** The most exemplars for one set of networks, drawn by seed; 20,000 unless given. */
  readonly exemplars?: number;
  /** "levenberg-marquardt" unless given. */
  readonly trainer?: Trainer;
  /** The most epochs; 100 unless given. */
  readonly epochs?: number;
  /** Training stops after this many epochs in a row without a new best validation error; 6 unless given. */
  readonly patience?: number;
  /** 1 unless given. */
  readonly seed?: number;
  /** Threads to train on; one for each core unless given. The weights do not depend on it. */
  readonly workers?: number;
}

export const TRAINING_OPTIONS = [
  "history",
  "horizon",
  "hidden",
  "dimensions",
  "split",
  "perEntity",
  "features",
  "exemplars",
  "trainer",
  "epochs",
  "patience",
  "seed",
  "workers",
] as const;

/** The options that a bank was trained with, defaults included, as plain data. */
export interface BankSettings extends Required<Omit<TrainingOptions, "features" | "seed" | "workers">> {
  /** The feature extractor's name. */
  readonly features: string;
  /** The paper's n: how many inputs the extractor gives. */
  readonly inputs: number;
}

/** Beyond these, the Hessian alone takes seconds an epoch. */
const MOST_PARAMETERS = 3000, MOST_HIDDEN = 150;

/** Checks the options of a bank, and fills in the defaults. */
export function checkSettings(options: TrainingOptions): { settings: BankSettings; extractor: FeatureExtractor } {
  const whole = (name: string, value: unknown, least: number, most?: number): number =>
    checkNumber(name, value, { least, most, whole: true });
  const history = whole("The history, in ticks,", options.history ?? 3, 0, 1000);
  const dimensions = checkChoice("The number of dimensions", options.dimensions ?? 2, [2, 3] as const);
  const extractor = featureExtractor(options.features ?? "velocity-orientation", history, dimensions);
  const perEntity = options.perEntity ?? false;
  if (typeof perEntity !== "boolean") throw new InputError(`perEntity is ${quote(perEntity)}. Give true or false.`);
  const settings = {
    history,
    horizon: whole("The horizon, in ticks,", options.horizon ?? 10, 1, 1000),
    hidden: whole("The number of hidden units", options.hidden ?? 8, 1, 1000),
    dimensions,
    split: checkSplit(options.split ?? [0.7, 0.15, 0.15]),
    perEntity,
    features: extractor.name,
    inputs: extractor.size,
    exemplars: whole("The number of exemplars", options.exemplars ?? 20_000, 1),
    trainer: checkChoice("The trainer", options.trainer ?? "levenberg-marquardt", TRAINERS),
    epochs: whole("The number of epochs", options.epochs ?? 100, 1),
    patience: whole("The patience, in epochs,", options.patience ?? 6, 1),
  };
  const parameters = parameterCount(shapeOf(settings));
  if (settings.trainer !== "adam" && (parameters > MOST_PARAMETERS || settings.hidden > MOST_HIDDEN)) {
    throw new InputError(
      `Each network would have ${counted(parameters, "parameter")}, and Levenberg-Marquardt is too slow beyond ` +
        `${MOST_PARAMETERS} of them or ${MOST_HIDDEN} hidden units. Use fewer hidden units, a shorter history, or the trainer "adam".`,
    );
  }
  return { settings, extractor };
}

/** The n-m-d of each network of a bank. */
export function shapeOf({ inputs, hidden, dimensions }: BankSettings): Shape {
  return { inputs, hidden, outputs: dimensions };
}

function checkSplit(split: readonly number[]): number[] {
  const isShares = Array.isArray(split) && split.length === 3 &&
    split.every((share) => Number.isFinite(share) && share > 0);
  if (isShares && Math.abs(split[0] + split[1] + split[2] - 1) < 1e-6) return [...split];
  throw new InputError(`The split is ${quote(split)}. Give three shares above 0 that sum to 1, as in 0.7, 0.15, 0.15.`);
}
