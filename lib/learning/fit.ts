import { type Random, seededRandom } from "../runtime/random.ts";
import type { Task } from "../runtime/workers.ts";
import { adam } from "./adam.ts";
import { type Goodness, goodness } from "./goodness.ts";
import { levenbergMarquardt } from "./levenberg_marquardt.ts";
import { type Exemplars, nguyenWidrow, Residuals, type Shape } from "./perceptron.ts";
import { loadRowKernels } from "./row_kernels.ts";
import { fitScaling, type Scaling, standardise } from "./scaling.ts";
import { SimdEquations } from "./simd_equations.ts";
import { TensorEquations } from "./tensor_equations.ts";
import { loadTensorFlow } from "./tensorflow.ts";

export const SPLITS = ["training", "validation", "test"] as const;

/** The exemplars that set the weights, those that stop the training, and those that only judge it. */
export type Split = typeof SPLITS[number];

export const TRAINERS = ["levenberg-marquardt", "levenberg-marquardt-tfjs", "adam"] as const;

/** A method of training: Levenberg-Marquardt on our SIMD kernels or on TensorFlow.js, or Adam on TensorFlow.js. */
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
  const { shape, splits } = job, random = seededRandom(job.seed, "network", job.label);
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
  else for (const sum of await epochsOf(job.trainer, shape, training, weights, random)) if (!record(sum)) break;
  const judge = (split: Split): Goodness => goodness(shape, best, outputScaling, splits[split]);
  const scores = { training: judge("training"), validation: judge("validation"), test: judge("test") };
  return { weights: Array.from(best, (weight) => weight + 0), outputScaling, bestEpoch, curve, scores };
}

/** A trainer's epochs. Each improves `weights` in place, and yields the sum of squares if the trainer knows it. */
export async function epochsOf(
  trainer: Trainer,
  shape: Shape,
  exemplars: Exemplars,
  weights: Float64Array,
  random: Random,
): Promise<Iterable<number | undefined>> {
  if (trainer === "levenberg-marquardt") {
    return levenbergMarquardt(new SimdEquations(await loadRowKernels(), shape, exemplars), weights);
  }
  const tf = await loadTensorFlow();
  if (trainer === "adam") return adam(tf, shape, exemplars, weights, random);
  return (function* (): Generator<number> {
    const problem = new TensorEquations(tf, shape, exemplars);
    try {
      yield* levenbergMarquardt(problem, weights);
    } finally {
      problem.dispose();
    }
  })();
}
