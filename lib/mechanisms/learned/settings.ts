import { checkChoice, checkNumber } from "../../runtime/checks.ts";
import { checkWorkers } from "../../runtime/workers.ts";
import { checkLearningThresholds } from "./scale.ts";

/** How to train the learned sender. */
export interface LearnedTrainingOptions {
  /** The thresholds to learn for, and all between them. Unless given, four that suit the data. */
  readonly thresholds?: readonly number[];
  /** The units in each of the two hidden layers; 64 unless given. */
  readonly hidden?: number;
  /** Passes over the data. Unless given it is 60, or fewer on a short recording or a very long one. */
  readonly epochs?: number;
  /** Whether the sender looks up what the entity did when it last came the same way; true unless given. */
  readonly recall?: boolean;
  /** 1 unless given. */
  readonly seed?: number;
  /** Taken as by `trainBank`, but there is one network, and it trains on one thread. */
  readonly workers?: number;
}

export const LEARNED_TRAINING_OPTIONS = ["thresholds", "hidden", "epochs", "recall", "seed", "workers"] as const;

/** The options that a bank was trained with, defaults included, as plain data. */
export type LearnedSettings = Required<Omit<LearnedTrainingOptions, "seed" | "workers">>;

const USUAL_EPOCHS = 60;
const LEAST_EPOCHS = 20;
const EXEMPLARS_AN_EPOCH_NEEDS = 300;
const MOST_USUAL_DRAWS = 1e7;

/** Checks the options that need no data, and fills in those defaults. */
export function checkLearnedOptions(options: LearnedTrainingOptions): Pick<LearnedSettings, "hidden" | "recall"> {
  const { thresholds, hidden = 64, epochs = 1, recall = true, workers } = options;
  if (thresholds !== undefined) checkLearningThresholds(thresholds);
  checkNumber("The number of epochs", epochs, { least: 1, whole: true });
  checkWorkers(workers);
  return {
    hidden: checkNumber("The number of hidden units", hidden, { least: 1, most: 1000, whole: true }),
    recall: checkChoice("The option recall", recall, [true, false]),
  };
}

/** The passes to make over some exemplars, unless the user chooses. Many would overfit a few, and be slow on many. */
export function usualEpochs(exemplars: number): number {
  const supported = Math.max(LEAST_EPOCHS, exemplars / EXEMPLARS_AN_EPOCH_NEEDS);
  return Math.ceil(Math.min(USUAL_EPOCHS, supported, MOST_USUAL_DRAWS / exemplars));
}
