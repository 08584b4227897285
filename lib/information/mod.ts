export { informationCurves, type InformationCurvesOptions } from "./curves.ts";
export { lifeCycle, type LifeCycleOptions } from "./life_cycle.ts";
export type { InformationAxes, InformationOptions } from "./options.ts";
