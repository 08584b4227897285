export { deadReckoning } from "./dead_reckoning.ts";
export { vectorFields } from "./fields.ts";
export type { Field, History, Mechanism, Packet, Sender, SenderContext, Vector } from "./mechanism.ts";
export { hybrid } from "./hybrid/hybrid.ts";
export * from "./neuro/mod.ts";
