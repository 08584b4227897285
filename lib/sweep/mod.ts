export { clearSweepCache, listSweepCache } from "./cache_upkeep.ts";
export { SweepError } from "./failures.ts";
export type { SweepOptions } from "./options.ts";
export type { SweepData, SweepFiles, SweepFunction, SweepPlan } from "./plan.ts";
export { sweep, sweepJobs } from "./sweep.ts";
