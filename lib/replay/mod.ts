export { clairvoyantBound, type ClairvoyantOptions } from "./clairvoyant.ts";
export type { Convergence, ConvergenceOptions } from "./convergence.ts";
export {
  type LiveReceiver,
  liveReceiver,
  type LiveReceiverOptions,
  type LiveSender,
  liveSender,
  type LiveSenderOptions,
  type Update,
} from "./live.ts";
export type { EntityState } from "./live_history.ts";
export type { Measure } from "./measures.ts";
export type { NetworkOptions } from "./network.ts";
export type { ReplayOptions } from "./options.ts";
export { type Footing, packetReductions, type ReductionOptions } from "./reductions.ts";
export { type MeasureOptions, replay } from "./replay.ts";
export { replayTrace, type Trace } from "./trace.ts";
export type { TriggerOptions } from "./trigger.ts";
export { modelTransitions } from "./transitions.ts";
