// The consistency metrics of McCoy et al., "Formalizing a Framework for Dynamic Hybrid Strategy Models".

import type { Axes } from "../tracks/axes.ts";

/** Axes as bits (1 for x, 2 for y, 4 for z), for inner loops. */
export function axisBits(axes: Axes): number {
  return { x: 1, y: 2, xy: 3, xyz: 7 }[axes];
}

/** Spatial inconsistency Δ, equation (6): the distance from a model's position to the true one. */
export function spatialError(model: Float64Array, truth: Float64Array, bits: number): number {
  const dx = bits & 1 ? model[0] - truth[0] : 0;
  const dy = bits & 2 ? model[1] - truth[1] : 0;
  const dz = bits & 4 ? model[2] - truth[2] : 0;
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}

/** An error as a person sees it, equation (1): nothing, below the least perceivable error ε. */
export function perceived(error: number, leastPerceivableError: number): number {
  return error >= leastPerceivableError ? error : 0;
}

/** One tick's term of time-space inconsistency Ω, equation (10). */
export function trapezoid(previousError: number, error: number, tickSeconds: number): number {
  return 0.5 * tickSeconds * (previousError + error);
}
