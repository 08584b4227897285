export { SweepError } from "./failures.ts";
export type { SweepData, SweepFunction, SweepPlan } from "./plan.ts";
export { sweep, type SweepOptions } from "./sweep.ts";
