export { neuroClaims } from "./claims.ts";
export { neuroHorizons } from "./horizons.ts";
export { type GroupedNeuroStudyOptions, neuroPackets } from "./packets.ts";
export { neuroTransfer } from "./transfer.ts";
export type { NeuroStudyOptions } from "./trial.ts";
export { type UnfoldingOptions, unfoldPrediction } from "./unfolding.ts";
