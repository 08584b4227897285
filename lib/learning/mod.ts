export type { Trainer } from "./fit.ts";
