import { seededRandom } from "../runtime/random.ts";
import type { Task } from "../runtime/workers.ts";
import { adam } from "./adam.ts";
import { type Goodness, goodness } from "./goodness.ts";
import { levenbergMarquardt } from "./levenberg_marquardt.ts";
import { NormalEquations } from "./normal_equations.ts";
import { type Exemplars, nguyenWidrow, Residuals, type Shape } from "./perceptron.ts";
import { fitScaling, type Scaling, standardise } from "./scaling.ts";
import { loadTensorFlow } from "./tensorflow.ts";

export const SPLITS = ["training", "validation", "test"] as const;

/** The exemplars that set the weights, those that stop the training, and those that only judge it. */
export type Split = typeof SPLITS[number];

export const TRAINERS = ["levenberg-marquardt", "adam"] as const;

/** A method of training. */
export type Trainer = typeof TRAINERS[number];

/** One network to train. Its exemplars' inputs are already standardised, and their targets are not. */
export interface FitJob {
  readonly shape: Shape;
  readonly splits: Readonly<Record<Split, Exemplars>>;
  readonly trainer: Trainer;
  /** The most epochs. */
  readonly epochs: number;
  /** Training stops after this many epochs in a row without a new best on the validation split. */
  readonly patience: number;
  readonly seed: number;
  /** Names this network's stream of random numbers. */
  readonly label: string;
}

/** A trained network with the record of its training, as plain data. */
export interface Network {
  /** Those of the epoch with the least validation error. */
  readonly weights: readonly number[];
  readonly outputScaling: Scaling;
  readonly bestEpoch: number;
  /** The mean squared error of the standardised outputs, before training and after each epoch. */
  readonly curve: { readonly training: readonly number[]; readonly validation: readonly number[] };
  readonly scores: Readonly<Record<Split, Goodness>>;
}

/** `fitNetwork`, for the worker pool. */
export const FIT_TASK: Task = { module: import.meta.url, exportName: "fitNetwork" };

/** Trains one perceptron with early stopping. */
export async function fitNetwork(job: FitJob): Promise<Network> {
  const { shape, splits } = job, tf = await loadTensorFlow(), random = seededRandom(job.seed, "network", job.label);
  const outputScaling = fitScaling(splits.training.targets, shape.outputs);
  const scaled = (split: Split): Exemplars => ({
    ...splits[split],
    targets: standardise(splits[split].targets, outputScaling),
  });
  const training = scaled("training"), weights = nguyenWidrow(shape, random);
  const onTraining = new Residuals(shape, training), onValidation = new Residuals(shape, scaled("validation"));
  const curve = { training: [] as number[], validation: [] as number[] }, best = weights.slice();
  let bestEpoch = 0;
  const record = (trainingSum: number = onTraining.sumOfSquares(weights)): boolean => {
    const epoch = curve.training.push(trainingSum / onTraining.errors.length) - 1;
    curve.validation.push(onValidation.sumOfSquares(weights) / onValidation.errors.length);
    if (curve.validation[epoch] < curve.validation[bestEpoch]) {
      bestEpoch = epoch;
      best.set(weights);
    }
    return epoch < job.epochs && epoch - bestEpoch < job.patience;
  };
  record();
  if (outputScaling.radius.every((radius) => radius === 0)) best.fill(0);
  else if (job.trainer === "adam") {
    for (const _ of adam(tf, shape, training, weights, random)) if (!record()) break;
  } else {
    const problem = new NormalEquations(tf, shape, training);
    try {
      for (const sum of levenbergMarquardt(problem, weights)) if (!record(sum)) break;
    } finally {
      problem.dispose();
    }
  }
  const judge = (split: Split): Goodness => goodness(shape, best, outputScaling, splits[split]);
  const scores = { training: judge("training"), validation: judge("validation"), test: judge("test") };
  return { weights: Array.from(best, (weight) => weight + 0), outputScaling, bestEpoch, curve, scores };
}
