import { parameterCount, type Shape } from "./perceptron.ts";

/** A matrix, row by row. Its rows start `stride` apart, which may leave room after each. */
export interface Strided {
  readonly values: Float32Array | Float64Array;
  readonly stride: number;
}

/**
 * All that JᵀJ needs from a perceptron's exemplars, so that the Jacobian J is never formed. Let x be an exemplar's
 * inputs and h its activations, each with a one appended, and s = 1 − h² the slopes. Each sum is over exemplars, and
 * so is one matrix product. Unordered pairs are listed as (0, 0), (1, 0), (1, 1), (2, 0), …
 */
export interface HessianSums {
  /** Σ sⱼsₖ · xₐx_b: a row for each unordered pair (j, k), and a column for each unordered pair (a, b). */
  readonly hidden: Strided;
  /** Σ sⱼhₗ · xₐ: a row for each j and then l, and a column for each a. */
  readonly mixed: Strided;
  /** Σ hₗhₖ. */
  readonly output: Strided;
}

/**
 * Fills the lower triangle of JᵀJ. With U the output weights, its three blocks are:
 *
 * - hidden weight (j, a) by hidden weight (k, b): (UᵀU)ⱼₖ Σ sⱼsₖ · xₐx_b
 * - output weight (o, l) by hidden weight (j, a): U_oj Σ sⱼhₗ · xₐ
 * - output weight (o, l) by output weight (o, k): Σ hₗhₖ
 */
export function assembleHessian(shape: Shape, weights: Float64Array, sums: HessianSums, hessian: Float64Array): void {
  const { hidden, outputs } = shape, width = shape.inputs + 1, first = hidden * width, size = parameterCount(shape);
  const u = (o: number, j: number): number => weights[first + o * (hidden + 1) + j];
  hessian.fill(0);
  for (let j = 0; j < hidden; j++) {
    for (let k = 0; k <= j; k++) {
      let gain = 0;
      for (let o = 0; o < outputs; o++) gain += u(o, j) * u(o, k);
      const corner = j * width * size + k * width;
      for (let a = 0, at = (pairCount(j) + k) * sums.hidden.stride; a < width; a++) {
        for (let b = 0; b <= a; b++) {
          hessian[corner + a * size + b] = hessian[corner + b * size + a] = gain * sums.hidden.values[at++];
        }
      }
    }
  }
  for (let o = 0; o < outputs; o++) {
    const start = first + o * (hidden + 1);
    for (let l = 0; l <= hidden; l++) {
      const row = (start + l) * size;
      for (let j = 0; j < hidden; j++) {
        const at = (j * (hidden + 1) + l) * sums.mixed.stride;
        for (let a = 0; a < width; a++) hessian[row + j * width + a] = u(o, j) * sums.mixed.values[at + a];
      }
      for (let k = 0; k <= l; k++) hessian[row + start + k] = sums.output.values[l * sums.output.stride + k];
    }
  }
}

/** The unordered pairs of `size` things, each with itself included. It is also where row `size` of a triangle starts. */
export function pairCount(size: number): number {
  return size * (size + 1) / 2;
}
