/** The shares that the simpler prediction may have. None is zero, which bounds what one surprise can cost. */
const SHARES = [0.0005, 0.005, 0.01, 0.02, 0.04, 0.07, 0.12, 0.2, 0.3, 0.45, 0.6, 0.75, 0.9, 1];

function mixed(rich: number, simple: number, share: number): number {
  return rich + share * (simple - rich);
}

/**
 * Mixes two predictions of each point's cell, in the share that predicts best. Where data is thin a kernel estimate is
 * surer than it should be, the more so the more numbers it is given. Without a simpler prediction to fall back on, a
 * packet would seem to hold less than its own extrapolation, or less than nothing.
 *
 * Both predictions are already made without the point's own stretch of time, so this is stacking (Smyth and Wolpert,
 * "Linearly Combining Density Estimators via Stacking"). Like the covariance, the one share is fitted to all points.
 */
export function backedOff(rich: Float64Array, simple: Float64Array): Float64Array {
  const likelihoods = SHARES.map((share) => rich.reduce((sum, p, i) => sum + Math.log(mixed(p, simple[i], share)), 0));
  const best = SHARES[likelihoods.indexOf(Math.max(...likelihoods))];
  return rich.map((probability, i) => mixed(probability, simple[i], best));
}
