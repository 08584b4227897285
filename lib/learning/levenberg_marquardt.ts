import { solveDamped } from "./cholesky.ts";

/** A sum of squared residuals e, as a function of some parameters. J is the Jacobian of e. */
export interface LeastSquares {
  sumOfSquares(parameters: Float64Array): number;
  /**
   * Fills the lower triangle of `hessian` with JᵀJ, row by row, and `gradient` with Jᵀe. The parameters are those of
   * the latest `sumOfSquares`, whose working may be reused.
   */
  linearise(parameters: Float64Array, hessian: Float64Array, gradient: Float64Array): void;
}

const FIRST_MU = 1e-3;
const MU_DECREASE = 0.1;
const MU_INCREASE = 10;
const LEAST_MU = 1e-20;
const MOST_MU = 1e10;

/**
 * The Levenberg-Marquardt method as Hagan and Menhaj (1994) apply it to networks: the step is −(JᵀJ + μI)⁻¹Jᵀe, and μ
 * rises until a step lowers the sum of squares, then falls. Each epoch improves `parameters` in place and yields the
 * new sum. It ends when no μ up to 1e10 helps.
 */
export function* levenbergMarquardt(problem: LeastSquares, parameters: Float64Array): Generator<number, void> {
  const size = parameters.length;
  const hessian = new Float64Array(size * size), factor = new Float64Array(size * size);
  const gradient = new Float64Array(size), step = new Float64Array(size), trial = new Float64Array(size);
  let sum = problem.sumOfSquares(parameters), mu = FIRST_MU;
  while (true) {
    problem.linearise(parameters, hessian, gradient);
    let trialSum = sum;
    for (; mu <= MOST_MU; mu *= MU_INCREASE) {
      // A Hessian summed in single precision is now and then indefinite at small μ.
      if (!solveDamped(hessian, mu, gradient, step, factor)) continue;
      for (let i = 0; i < size; i++) trial[i] = parameters[i] - step[i];
      trialSum = problem.sumOfSquares(trial);
      if (trialSum < sum) break;
    }
    if (!(trialSum < sum)) return;
    parameters.set(trial);
    mu = Math.max(mu * MU_DECREASE, LEAST_MU);
    yield sum = trialSum;
  }
}
