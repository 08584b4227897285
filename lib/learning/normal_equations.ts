import type { Tensor2D } from "@tensorflow/tfjs";
import type { LeastSquares } from "./levenberg_marquardt.ts";
import { type Exemplars, Residuals, type Shape } from "./perceptron.ts";
import type { TensorFlow } from "./tensorflow.ts";

/**
 * JᵀJ and Jᵀe for a perceptron, without ever forming J. Let x be an exemplar's inputs and h its activations, each with
 * a one appended, s = 1 − h² the slopes, and U the output weights. Summed over exemplars, JᵀJ has three blocks:
 *
 * - hidden weight (j, a) by hidden weight (k, b): (UᵀU)ⱼₖ Σ sⱼsₖ · xₐx_b
 * - output weight (o, l) by hidden weight (j, a): U_oj Σ sⱼhₗ · xₐ
 * - output weight (o, l) by output weight (o, k): Σ hₗhₖ
 *
 * The first two are each one matrix product, whose right factor depends on the inputs alone and so serves every epoch.
 * They run on TensorFlow.js in single precision. The gradient and the sum of squares are in double.
 */
export class NormalEquations implements LeastSquares {
  private readonly tf: TensorFlow;
  private readonly shape: Shape;
  private readonly exemplars: Exemplars;
  private readonly residuals: Residuals;
  private readonly inputPairs: Tensor2D;
  private readonly inputs: Tensor2D;
  private readonly slopePairs: Float32Array;
  private readonly slopesByActivations: Float32Array;
  private readonly columns: Float64Array;

  constructor(tf: TensorFlow, shape: Shape, exemplars: Exemplars) {
    const { count } = exemplars, width = shape.inputs + 1, { hidden } = shape;
    const inputs = new Float32Array(count * width).fill(1), pairs = new Float32Array(count * pairCount(width));
    for (let row = 0, at = 0; row < count; row++) {
      const x = row * width;
      for (let a = 0; a < shape.inputs; a++) inputs[x + a] = exemplars.inputs[row * shape.inputs + a];
      for (let a = 0; a < width; a++) for (let b = 0; b <= a; b++) pairs[at++] = inputs[x + a] * inputs[x + b];
    }
    this.tf = tf;
    this.shape = shape;
    this.exemplars = exemplars;
    this.residuals = new Residuals(shape, exemplars);
    this.inputs = tf.tensor2d(inputs, [count, width]);
    this.inputPairs = tf.tensor2d(pairs, [count, pairCount(width)]);
    this.slopePairs = new Float32Array(pairCount(hidden) * count);
    this.slopesByActivations = new Float32Array(hidden * (hidden + 1) * count);
    this.columns = new Float64Array((hidden + 1) * count).fill(1);
  }

  sumOfSquares(weights: Float64Array): number {
    return this.residuals.sumOfSquares(weights);
  }

  linearise(weights: Float64Array, hessian: Float64Array, gradient: Float64Array): void {
    const { inputs, hidden, outputs } = this.shape, { count } = this.exemplars, { columns } = this;
    const width = inputs + 1, first = hidden * width, size = gradient.length;
    this.fillGradient(weights, gradient);
    this.fillLeftFactors();
    const hiddenSums = this.multiply(this.slopePairs, this.inputPairs);
    const mixedSums = this.multiply(this.slopesByActivations, this.inputs);
    const u = (o: number, j: number): number => weights[first + o * (hidden + 1) + j];
    hessian.fill(0);
    for (let j = 0; j < hidden; j++) {
      for (let k = 0; k <= j; k++) {
        let gain = 0;
        for (let o = 0; o < outputs; o++) gain += u(o, j) * u(o, k);
        const sums = (pairCount(j) + k) * pairCount(width);
        for (let a = 0; a < width; a++) {
          for (let b = 0; b < width; b++) {
            const pair = a > b ? pairCount(a) + b : pairCount(b) + a;
            hessian[(j * width + a) * size + k * width + b] = gain * hiddenSums[sums + pair];
          }
        }
      }
    }
    for (let l = 0; l <= hidden; l++) {
      for (let k = 0; k <= l; k++) {
        let sum = 0;
        for (let i = 0; i < count; i++) sum += columns[l * count + i] * columns[k * count + i];
        for (let o = 0, at = first; o < outputs; o++, at += hidden + 1) hessian[(at + l) * size + at + k] = sum;
      }
      for (let o = 0; o < outputs; o++) {
        const row = (first + o * (hidden + 1) + l) * size;
        for (let j = 0; j < hidden; j++) {
          const sums = (j * (hidden + 1) + l) * width;
          for (let a = 0; a < width; a++) hessian[row + j * width + a] = u(o, j) * mixedSums[sums + a];
        }
      }
    }
  }

  /** Frees the tensors, which no garbage collector sees. */
  dispose(): void {
    this.tf.dispose([this.inputs, this.inputPairs]);
  }

  private fillGradient(weights: Float64Array, gradient: Float64Array): void {
    const { inputs: n, hidden: m, outputs: d } = this.shape, { count, inputs } = this.exemplars;
    const { activations, errors } = this.residuals, first = m * (n + 1);
    gradient.fill(0);
    for (let row = 0; row < count; row++) {
      for (let j = 0; j < m; j++) {
        const h = activations[row * m + j];
        let delta = 0;
        for (let o = 0; o < d; o++) {
          delta += weights[first + o * (m + 1) + j] * errors[row * d + o];
          gradient[first + o * (m + 1) + j] += h * errors[row * d + o];
        }
        delta *= 1 - h * h;
        for (let a = 0; a < n; a++) gradient[j * (n + 1) + a] += delta * inputs[row * n + a];
        gradient[j * (n + 1) + n] += delta;
      }
      for (let o = 0; o < d; o++) gradient[first + o * (m + 1) + m] += errors[row * d + o];
    }
  }

  /** They are written already transposed, because asking TensorFlow.js to transpose is ten times slower. */
  private fillLeftFactors(): void {
    const { hidden } = this.shape, { count } = this.exemplars, { activations } = this.residuals;
    const { columns, slopePairs, slopesByActivations } = this;
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < hidden; j++) columns[j * count + i] = activations[i * hidden + j];
    }
    for (let j = 0; j < hidden; j++) {
      for (let l = 0; l <= hidden; l++) {
        const mixed = (j * (hidden + 1) + l) * count, pair = (pairCount(j) + l) * count;
        for (let i = 0; i < count; i++) {
          const hj = columns[j * count + i], hl = columns[l * count + i], slope = 1 - hj * hj;
          slopesByActivations[mixed + i] = slope * hl;
          if (l <= j) slopePairs[pair + i] = slope * (1 - hl * hl);
        }
      }
    }
  }

  private multiply(left: Float32Array, right: Tensor2D): Float32Array {
    const { tf, exemplars: { count } } = this;
    return tf.tidy(() => tf.matMul(tf.tensor2d(left, [left.length / count, count]), right).dataSync() as Float32Array);
  }
}

/** The unordered pairs of `size` things, a thing with itself included. It is also where row `size` of a triangle starts. */
function pairCount(size: number): number {
  return size * (size + 1) / 2;
}
