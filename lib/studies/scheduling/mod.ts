export { type SchedulingClaimOptions, schedulingClaims } from "./claims.ts";
export { periodStudy, type PeriodStudyOptions } from "./periods.ts";
