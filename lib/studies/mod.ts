export * from "./information/mod.ts";
export * from "./learned/mod.ts";
export * from "./neuro/mod.ts";
export * from "./scheduling/mod.ts";
export { scorecard } from "./claim.ts";
