/** Beyond this, tanh is ±1 to within 3e-14. */
export const TANH_LIMIT = 16;

/**
 * Replaces `values` from `start` up to `end` by their hyperbolic tangents, to within 1e-12: the [7/6] Padé approximant
 * p/q at a quarter of the argument, then the double-angle formula twice. Being plain arithmetic, it is much faster than
 * `Math.tanh`, and gives the same bits on every engine, and in `row_kernels.ts`.
 */
export function tanhInPlace(values: Float64Array, start: number, end: number): void {
  // The plus makes it a plain double to the compiler, which would otherwise box each value that it is merged with.
  const limit = +TANH_LIMIT;
  for (let i = start; i < end; i++) {
    const x = values[i], y = (x > limit ? limit : x < -limit ? -limit : x) * 0.25, z = y * y;
    const p = y * (135135 + z * (17325 + z * (378 + z))), q = 135135 + z * (62370 + z * (3150 + z * 28));
    const p2 = 2 * (p * q), q2 = p * p + q * q;
    values[i] = 2 * (p2 * q2) / (p2 * p2 + q2 * q2);
  }
}
