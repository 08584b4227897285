export * from "./information/mod.ts";
export * from "./neuro/mod.ts";
