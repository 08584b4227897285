export { type Circles, circles, type CirclesOptions } from "./circles.ts";
export { type OptimalPeriodOptions, optimalPeriods } from "./optimal_periods.ts";
export type { ScheduleOptions } from "./options.ts";
export { impactPolicy } from "./policies.ts";
export type { Forecast, Policy } from "./policy.ts";
export { schedule } from "./schedule.ts";
