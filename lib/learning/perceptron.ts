import type { Random } from "../runtime/random.ts";
import { tanhInPlace } from "./tanh.ts";

/**
 * The n-m-d of a perceptron with one hidden layer of tanh units and a linear output layer. Its weights are one flat
 * list: a row [W | b] for each hidden unit, then a row [U | c] for each output.
 */
export interface Shape {
  readonly inputs: number;
  readonly hidden: number;
  readonly outputs: number;
}

/** Inputs and their targets, a row for each exemplar. */
export interface Exemplars {
  readonly count: number;
  readonly inputs: Float64Array;
  readonly targets: Float64Array;
}

export function parameterCount({ inputs, hidden, outputs }: Shape): number {
  return hidden * (inputs + 1) + outputs * (hidden + 1);
}

/** Nguyen and Widrow's (1990) first weights, which spread the units' active regions over inputs in [−1, 1]. */
export function nguyenWidrow(shape: Shape, random: Random): Float64Array {
  const { inputs, hidden } = shape, length = 0.7 * hidden ** (1 / inputs);
  const weights = Float64Array.from({ length: parameterCount(shape) }, () => 2 * random.uniform() - 1);
  for (let unit = 0; unit < hidden; unit++) {
    const start = unit * (inputs + 1), norm = Math.hypot(...weights.subarray(start, start + inputs));
    for (let i = start; i < start + inputs; i++) weights[i] *= length / norm;
    const place = hidden > 1 ? 2 * unit / (hidden - 1) - 1 : 0;
    weights[start + inputs] = length * place * Math.sign(weights[start]);
  }
  // Engines differ in the last bit of a power, and training would magnify that.
  return weights.map(Math.fround);
}

/** One layer's net inputs. Its weights begin at `start`: a row of `width` and a bias for each of its `units`. */
function affine(
  weights: Float64Array,
  start: number,
  units: number,
  width: number,
  inputs: Float64Array,
  count: number,
  out: Float64Array,
): void {
  const stride = width + 1;
  for (let row = 0; row < count; row++) {
    const x = row * width, y = row * units;
    let unit = 0;
    // Four units at a time share each input, and their sums do not wait for one another.
    for (; unit + 3 < units; unit += 4) {
      const w0 = start + unit * stride, w1 = w0 + stride, w2 = w1 + stride, w3 = w2 + stride;
      let s0 = weights[w0 + width], s1 = weights[w1 + width], s2 = weights[w2 + width], s3 = weights[w3 + width];
      for (let i = 0; i < width; i++) {
        const value = inputs[x + i];
        s0 += weights[w0 + i] * value;
        s1 += weights[w1 + i] * value;
        s2 += weights[w2 + i] * value;
        s3 += weights[w3 + i] * value;
      }
      out[y + unit] = s0;
      out[y + unit + 1] = s1;
      out[y + unit + 2] = s2;
      out[y + unit + 3] = s3;
    }
    for (; unit < units; unit++) {
      const w = start + unit * stride;
      let sum = weights[w + width];
      for (let i = 0; i < width; i++) sum += weights[w + i] * inputs[x + i];
      out[y + unit] = sum;
    }
  }
}

/** A network's errors on one set of exemplars, with room for its working that is reused from call to call. */
export class Residuals {
  readonly activations: Float64Array;
  /** Output less target. */
  readonly errors: Float64Array;
  private readonly shape: Shape;
  private readonly exemplars: Exemplars;

  constructor(shape: Shape, exemplars: Exemplars) {
    this.shape = shape;
    this.exemplars = exemplars;
    this.activations = new Float64Array(exemplars.count * shape.hidden);
    this.errors = new Float64Array(exemplars.count * shape.outputs);
  }

  /** Equation (10) of McCoy et al. 2007: a row of outputs for each exemplar, in the room of `errors`. */
  predict(weights: Float64Array): Float64Array {
    const { activations, errors, shape: { inputs, hidden, outputs }, exemplars } = this;
    affine(weights, 0, hidden, inputs, exemplars.inputs, exemplars.count, activations);
    tanhInPlace(activations, 0, activations.length);
    affine(weights, hidden * (inputs + 1), outputs, hidden, activations, exemplars.count, errors);
    return errors;
  }

  sumOfSquares(weights: Float64Array): number {
    const errors = this.predict(weights), { targets } = this.exemplars;
    let sum = 0;
    for (let i = 0; i < errors.length; i++) {
      const error = errors[i] -= targets[i];
      sum += error * error;
    }
    return sum;
  }
}
