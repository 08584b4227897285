export { loadDelayTrace } from "./delay_trace.ts";
