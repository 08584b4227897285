import { checkChoice } from "../../runtime/checks.ts";
import type { Vector } from "../mechanism.ts";

/** The path that a bank expects. Every vector takes three places: x, y and z. */
export interface Unfolded {
  /** The q in use. */
  readonly horizon: number;
  readonly dimensions: number;
  readonly tickSeconds: number;
  /** The present velocity, then the estimates for 1 to q ticks ahead. */
  readonly velocities: Float64Array;
  /** The estimated displacements from the present position, for 0 to q + 1 ticks ahead. */
  readonly displacements: Float64Array;
}

/** An aggregation policy (McCoy et al. 2006): it reduces a path to one velocity. `out` starts as the present one. */
export type Aggregation = (unfolded: Unfolded, out: Vector) => void;

/** The built-in policies. Both aim at the path's end: at the present speed, or at the speed that arrives on time. */
export type AggregationName = "current-speed" | "predicted-speed";

const POLICIES: Readonly<Record<AggregationName, Aggregation>> = {
  // Equation (8) of McCoy et al. 2007. A path that ends where it began has no direction, and changes nothing.
  "current-speed"({ horizon, dimensions, velocities, displacements }, out): void {
    const end = 3 * (horizon + 1);
    let squaredSpeed = 0, squaredDistance = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      squaredSpeed += velocities[axis] * velocities[axis];
      squaredDistance += displacements[end + axis] * displacements[end + axis];
    }
    if (squaredDistance === 0) return;
    const gain = Math.sqrt(squaredSpeed) / Math.sqrt(squaredDistance);
    for (let axis = 0; axis < dimensions; axis++) out[axis] = displacements[end + axis] * gain;
  },
  "predicted-speed"({ horizon, dimensions, tickSeconds, displacements }, out): void {
    for (let axis = 0; axis < dimensions; axis++) {
      out[axis] = displacements[3 * (horizon + 1) + axis] / ((horizon + 1) * tickSeconds);
    }
  },
};

/** The policy that an option stands for: the paper's, unless given. */
export function aggregationPolicy(aggregation: AggregationName | Aggregation = "current-speed"): Aggregation {
  if (typeof aggregation === "function") return aggregation;
  return POLICIES[checkChoice("The aggregation policy", aggregation, Object.keys(POLICIES) as AggregationName[])];
}
