// The algorithms of Tang and Zhou, "Update Scheduling for Improving Consistency in Distributed Virtual Environments".
// Each has a loop of its own, and filters by ε with a product, since a call or a branch would cost more than the rest.

import { perceived } from "../metrics/consistency.ts";
import { checkOptionNames } from "../runtime/checks.ts";
import { InputError, quote } from "../runtime/errors.ts";
import { type ImpactOptions, marginalImpact } from "./impact.ts";
import { checkPolicy, type Policy } from "./policy.ts";

const BUILT_IN: readonly Policy[] = [
  // Section 4.1.
  { name: "round-robin", reads: ["ageSeconds"], prioritize: ({ ageSeconds }, priority) => priority.set(ageSeconds) },
  // Section 4.2.
  { name: "space", reads: ["distance"], prioritize: ({ distance }, priority) => priority.set(distance) },
  {
    name: "total-ts",
    reads: ["ageSeconds", "distance", "inconsistency"],
    // Expression (11).
    prioritize({ ageSeconds, distance, inconsistency, leastPerceivableError }, priority): void {
      for (let i = 0; i < priority.length; i++) {
        priority[i] = ageSeconds[i] * distance[i] * +(distance[i] >= leastPerceivableError) - inconsistency[i];
      }
    },
  },
  {
    name: "2norm-ts",
    reads: ["ageSeconds", "distance", "inconsistency"],
    // Expression (12).
    prioritize({ ageSeconds, distance, inconsistency, leastPerceivableError }, priority): void {
      for (let i = 0; i < priority.length; i++) {
        const area = inconsistency[i];
        priority[i] = (2 * ageSeconds[i] * distance[i] * +(distance[i] >= leastPerceivableError) - area) * area;
      }
    },
  },
  // Expression (10).
  {
    name: "max-ts",
    reads: ["distance", "inconsistency"],
    prioritize: ({ inconsistency }, priority) => priority.set(inconsistency),
  },
  // Not in the paper. As in games, it keeps no model of the client: each frame adds a weight, and an update clears it.
  {
    name: "accumulator",
    reads: ["speed"],
    prioritize({ speed }, priority): void {
      let sum = 0;
      for (let i = 0; i < speed.length; i++) sum += speed[i];
      const perSpeed = sum > 0 ? speed.length / sum : 0;
      for (let i = 0; i < priority.length; i++) priority[i] += 1 + speed[i] * perSpeed;
    },
  },
];

/** The names of the built-in policies. */
export const POLICY_NAMES: readonly string[] = BUILT_IN.map(({ name }) => name);

/** The five that the paper compares. */
export const PAPER_POLICIES: readonly string[] = POLICY_NAMES.filter((name) => name !== "accumulator");

/** A built-in policy; or, for a name such as `3norm-ts`, the one that suits that power of inconsistency. */
export function policyByName(name: string): Policy {
  const builtIn = BUILT_IN.find((policy) => policy.name === name);
  if (builtIn) return builtIn;
  const power = Number(/^(\d+(?:\.\d+)?)norm-ts$/.exec(name)?.[1]);
  if (power >= 1 && power <= 20) {
    return impactPolicy({ name, impact: (x) => x ** power, slope: (x) => power * x ** (power - 1) });
  }
  throw new InputError(
    `There is no policy ${quote(name)}. Choose from ${
      POLICY_NAMES.join(", ")
    }, or Pnorm-ts for a power P from 1 to 20.`,
  );
}

/**
 * The policy that aims at the least total impact, for any impact function, by the paper's general priority (9).
 *
 * ```ts
 * import { circles, impactPolicy, schedule } from "reckonlab";
 *
 * const hinge = impactPolicy({ name: "hinge", impact: (x) => x + 10 * Math.max(0, x - 0.2) });
 * schedule(circles(), { entities: 200, durationSeconds: 60, policies: ["total-ts", hinge] }).print();
 * ```
 */
export function impactPolicy(options: ImpactOptions & { readonly name: string }): Policy {
  checkOptionNames("impactPolicy", options, ["name", "impact", "slope"]);
  const marginal = marginalImpact(options);
  return checkPolicy({
    name: options.name ?? "impact-ts",
    reads: ["ageSeconds", "distance", "inconsistency"],
    prioritize({ ageSeconds, distance, inconsistency, leastPerceivableError }, priority): void {
      for (let i = 0; i < priority.length; i++) {
        priority[i] = marginal(ageSeconds[i], perceived(distance[i], leastPerceivableError), inconsistency[i]);
      }
    },
  });
}
