export { type LearnedBank, learnedScores } from "./bank.ts";
export { confidenceGate, type GateOptions } from "./confidence_gate.ts";
export { type DecoderOptions, trainDecoder } from "./decoder.ts";
export { learnedReckoning, type LearnedReckoningOptions } from "./learned_reckoning.ts";
export type { LearnedTrainingOptions } from "./settings.ts";
export { trainLearned } from "./train.ts";
