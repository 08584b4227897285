import { type Replicates, weightedSum } from "./estimate.ts";
import type { Curve, CurvePoint } from "./model.ts";

/** The weight of each lag in an average. The weights add up to 1. */
export type LagWeights = ReadonlyMap<number, number>;

/** The window of equations (14) and (15): `periodTicks` lags from `firstLag`, the last with its fractional weight. */
export function functioningPeriod(periodTicks: number, firstLag: number): LagWeights {
  const weights = new Map<number, number>();
  for (let i = 0; i < periodTicks; i++) weights.set(firstLag + i, Math.min(1, periodTicks - i) / periodTicks);
  return weights;
}

/**
 * Curves are estimated at every lag up to 13, then at steps of at most 15%, and joined by straight lines. A curve that
 * loses a bit and a half with each doubling of the lag strays from those lines by under 0.01 bits.
 */
const LAG_STEP = 0.15;

/** The same average, from the lags that are estimated. */
export function onEstimatedLags(weights: LagWeights, longestLag: number): LagWeights {
  const knots = new Map<number, number>();
  const add = (lag: number, weight: number): unknown => weight > 0 && knots.set(lag, (knots.get(lag) ?? 0) + weight);
  for (const [lag, weight] of weights) {
    let below = 0, above = 0;
    while (above < lag) {
      [below, above] = [above, Math.min(longestLag, above + Math.max(1, Math.floor(above * LAG_STEP)))];
    }
    const share = above === lag ? 1 : (lag - below) / (above - below);
    add(above, weight * share);
    add(below, weight * (1 - share));
  }
  return knots;
}

/** Equations (14) and (15). */
export function averageOver(curve: Curve, quantity: keyof CurvePoint, weights: LagWeights): Replicates {
  return weightedSum([...weights].map(([lag, weight]) => [weight, curve(lag)[quantity]]));
}
