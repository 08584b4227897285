import { type Exemplars, Residuals, type Shape } from "./perceptron.ts";
import type { Scaling } from "./scaling.ts";

/** How well each output is predicted over one set of exemplars. */
export interface Goodness {
  readonly exemplars: number;
  /** The coefficient of determination, equation (16) of McCoy et al. 2007. Null where the target never varies. */
  readonly r2: readonly (number | null)[];
  /** The mean squared error, in the target's own unit squared. */
  readonly mse: readonly number[];
}

/** Gathers a `Goodness` one prediction at a time, with Welford's running variance. */
export class GoodnessTally {
  private readonly outputs: { count: number; mean: number; variation: number; unexplained: number }[];

  constructor(outputs: number) {
    this.outputs = Array.from({ length: outputs }, () => ({ count: 0, mean: 0, variation: 0, unexplained: 0 }));
  }

  add(output: number, target: number, predicted: number): void {
    const sums = this.outputs[output], deviation = target - sums.mean;
    sums.mean += deviation / ++sums.count;
    sums.variation += deviation * (target - sums.mean);
    sums.unexplained += (predicted - target) * (predicted - target);
  }

  goodness(): Goodness {
    return {
      exemplars: this.outputs[0].count,
      r2: this.outputs.map(({ variation, unexplained }) => variation > 0 ? 1 - unexplained / variation : null),
      mse: this.outputs.map(({ count, unexplained }) => unexplained / count),
    };
  }
}

/** Judges a network on exemplars whose inputs are standardised and whose targets are not. */
export function goodness(shape: Shape, weights: Float64Array, scaling: Scaling, exemplars: Exemplars): Goodness {
  const { targets } = exemplars, tally = new GoodnessTally(shape.outputs);
  const outputs = new Residuals(shape, exemplars).predict(weights);
  for (let i = 0; i < targets.length; i++) {
    const o = i % shape.outputs;
    tally.add(o, targets[i], scaling.centre[o] + scaling.radius[o] * outputs[i]);
  }
  return tally.goodness();
}
