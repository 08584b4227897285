import { type Exemplars, Residuals, type Shape } from "./perceptron.ts";
import { type Scaling, standardise } from "./scaling.ts";

/** How well each output is predicted over one set of exemplars. */
export interface Goodness {
  readonly exemplars: number;
  /** The coefficient of determination, equation (16) of McCoy et al. 2007. Null where the target never varies. */
  readonly r2: readonly (number | null)[];
  /** The mean squared error, in the target's own unit squared. */
  readonly mse: readonly number[];
}

/** Judges a network on exemplars whose inputs are standardised and whose targets are not. */
export function goodness(shape: Shape, weights: Float64Array, scaling: Scaling, exemplars: Exemplars): Goodness {
  const { count, targets } = exemplars, { outputs } = shape;
  const residuals = new Residuals(shape, { ...exemplars, targets: standardise(targets, scaling) });
  residuals.sumOfSquares(weights);
  const r2: (number | null)[] = [], mse: number[] = [];
  for (let o = 0; o < outputs; o++) {
    let total = 0, unexplained = 0, variation = 0, varies = false;
    for (let i = o; i < targets.length; i += outputs) total += targets[i];
    for (let i = o; i < targets.length; i += outputs) {
      const error = scaling.radius[o] > 0 ? residuals.errors[i] * scaling.radius[o] : scaling.centre[o] - targets[i];
      unexplained += error * error;
      variation += (targets[i] - total / count) ** 2;
      varies ||= targets[i] !== targets[o];
    }
    r2.push(varies && variation > 0 ? 1 - unexplained / variation : null);
    mse.push(unexplained / count);
  }
  return { exemplars: count, r2, mse };
}
