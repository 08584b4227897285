import { InputError, quote } from "../runtime/errors.ts";

/** I(x): how much a situation of time-space inconsistency x matters to a person. It must never decrease. */
export type Impact = (inconsistency: number) => number;

/** An impact function, with its derivative where that is known. */
export interface ImpactOptions {
  readonly impact: Impact;
  /** I′(x); a finite difference unless given. */
  readonly slope?: Impact;
}

/** Expressions (7) and (9) of Tang and Zhou: what updating an entity after this long saves, at the margin. */
export type MarginalImpact = (ageSeconds: number, perceivedError: number, inconsistency: number) => number;

/** Checks an impact function, and gives its expression (9). */
export function marginalImpact({ impact, slope = finiteSlope(impact) }: ImpactOptions): MarginalImpact {
  for (const [name, given] of Object.entries({ impact, slope })) {
    if (typeof given === "function") continue;
    throw new InputError(`The option ${name} is ${quote(given)}. Give a function, such as (x) => x ** 2.`);
  }
  // An unseen error adds nothing, even where the slope at zero is infinite.
  return (ageSeconds, perceivedError, inconsistency) =>
    (perceivedError > 0 ? ageSeconds * slope(inconsistency) * perceivedError : 0) - impact(inconsistency);
}

function finiteSlope(impact: Impact): Impact {
  return (x) => {
    const step = x > 0 ? 1e-5 * x : 1e-12, before = Math.max(0, x - step);
    return (impact(x + step) - impact(before)) / (x + step - before);
  };
}
