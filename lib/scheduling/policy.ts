import { checkList } from "../runtime/checks.ts";
import { InputError, quote } from "../runtime/errors.ts";

/** What a server knows at one frame. Each column has a number for every entity, and is overwritten at the next frame. */
export interface Forecast {
  /** t − t_L: the time since the entity's last update was sent. */
  readonly ageSeconds: Float64Array;
  /** The entity's present speed, in units a second. */
  readonly speed: Float64Array;
  /** Δ(t + d): the error that the client is expected to show when an update sent now would arrive. */
  readonly distance: Float64Array;
  /** Expression (13): the area under the perceivable error, from the last update's arrival until then. */
  readonly inconsistency: Float64Array;
  /** ε, below which an error goes unseen. */
  readonly leastPerceivableError: number;
}

export const FORECAST_COLUMNS = ["ageSeconds", "speed", "distance", "inconsistency"] as const;

/** The name of one of a forecast's columns. */
export type ForecastColumn = typeof FORECAST_COLUMNS[number];

/**
 * Ranks entities, of which the server updates the highest at each frame. Ties go to the greater `distance`, if the
 * policy reads it, and then round the entities in turn.
 */
export interface Policy {
  readonly name: string;
  /** The columns that it reads; all unless given. Naming fewer saves the time of working out the others. */
  readonly reads?: readonly ForecastColumn[];
  /**
   * Sets every entity's priority. `priority` still holds those of the frame before, with zero for the entities updated
   * then, so a policy that accumulates needs no state of its own.
   */
  prioritize(forecast: Forecast, priority: Float64Array): void;
}

/** Refuses what does not keep the Policy contract. */
export function checkPolicy(policy: Policy): Policy {
  if (typeof policy !== "object" || typeof policy?.name !== "string" || typeof policy.prioritize !== "function") {
    throw new InputError(
      `${quote(policy)} is not a policy. Give a name such as "max-ts", or { name, prioritize(forecast, priority) {} }.`,
    );
  }
  const { name, reads = [] } = policy;
  if (Array.isArray(reads) && reads.every((column) => FORECAST_COLUMNS.includes(column))) return policy;
  throw new InputError(`The policy ${quote(name)} reads ${quote(reads)}. List some of ${FORECAST_COLUMNS.join(", ")}.`);
}

/** Checks the policies of a comparison, whose names must tell their rows apart. */
export function checkPolicies(policies: readonly Policy[]): readonly Policy[] {
  const names = checkList("policies", policies).map((policy) => checkPolicy(policy).name);
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice === undefined) return policies;
  throw new InputError(`Two policies are named ${quote(twice)}. Leave one out, or rename it: { ...policy, name }.`);
}
