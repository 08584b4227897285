export { type Circles, circles, type CirclesOptions } from "./circles.ts";
export type { ScheduleOptions } from "./options.ts";
export { impactPolicy } from "./policies.ts";
export type { Forecast, Policy } from "./policy.ts";
export { schedule } from "./schedule.ts";
