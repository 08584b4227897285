export type { Aggregation, Unfolded } from "./aggregation.ts";
export type { Bank } from "./bank.ts";
export { neuroCost } from "./cost.ts";
export type { FeatureExtractor } from "./features.ts";
export { neuroReckoning, type NeuroReckoningOptions } from "./neuro_reckoning.ts";
export { bankScores, learningCurves } from "./scores.ts";
export type { TrainingOptions } from "./settings.ts";
export { trainBank } from "./train.ts";
