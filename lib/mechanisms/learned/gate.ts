import { warn } from "../../runtime/reporter.ts";
import type { Sketch } from "../../tracks/sketch.ts";
import { encodeFirstOrder } from "../dead_reckoning.ts";
import type { History, Mechanism, Sender, SenderContext } from "../mechanism.ts";
import { rebuildable } from "../recipe.ts";

/** What an entity is doing, by its speed and its acceleration on the ground. */
export const SITUATIONS = ["slow steady", "fast steady", "slow changing", "fast changing"] as const;

/** The medians that tell the situations apart, in units a second and units a second squared. */
export interface Medians {
  readonly speed: number;
  readonly acceleration: number;
}

/** What validation showed at one threshold. */
export interface Verdict {
  readonly threshold: number;
  /** Those of the mechanism without its gate. */
  readonly packets: number;
  readonly dr1Packets: number;
  /** For each situation, whether the mechanism's packet is sent. */
  readonly open: readonly boolean[];
}

/** Where a mechanism is trusted, as plain data. */
export interface Gate {
  readonly medians: Medians;
  /** In order of threshold. */
  readonly verdicts: readonly Verdict[];
}

/** A gate answers for thresholds up to this factor beyond those that it was decided at. */
export const REACH = 2;

/** Whether a threshold is near enough to some others for what was learnt at them to apply. */
export function covers(thresholds: readonly number[], threshold: number): boolean {
  return threshold >= Math.min(...thresholds) / REACH && threshold <= Math.max(...thresholds) * REACH;
}

/** The index of the present situation. */
export function situationOf(past: History, { speed, acceleration }: Medians): number {
  const fast = past.velocity(0) ** 2 + past.velocity(1) ** 2 > speed ** 2;
  return +fast + 2 * +(past.acceleration(0) ** 2 + past.acceleration(1) ** 2 > acceleration ** 2);
}

/** A first-order mechanism that sends dr1's packet wherever the gate is shut. `validatedOn` counts as training data. */
export function gated(mechanism: Mechanism, gate: Gate, name: string, validatedOn: readonly Sketch[] = []): Mechanism {
  const { medians, verdicts } = gate, thresholds = verdicts.map(({ threshold }) => threshold);
  const warned = new Set<number>();
  const sender = (context: SenderContext): Sender => {
    const inner = mechanism.sender(context), { threshold } = context;
    if (!covers(thresholds, threshold)) {
      if (!warned.has(threshold)) warn(uncovered(name, thresholds, threshold));
      warned.add(threshold);
      return { encode: encodeFirstOrder };
    }
    const distance = (verdict: Verdict): number => Math.abs(Math.log(verdict.threshold / threshold));
    const { open } = verdicts.reduce((nearest, verdict) => distance(verdict) < distance(nearest) ? verdict : nearest);
    if (open.every((each) => each)) return inner;
    return {
      encode: (past, out) => open[situationOf(past, medians)] ? inner.encode(past, out) : encodeFirstOrder(past, out),
      observe: inner.observe?.bind(inner),
      sent: inner.sent?.bind(inner),
    };
  };
  const made = { ...mechanism, name, sender, trainedOn: [...mechanism.trainedOn ?? [], ...validatedOn] };
  return rebuildable(made, import.meta.url, "gated", [mechanism, gate, name, validatedOn]);
}

function uncovered(name: string, thresholds: readonly number[], threshold: number): string {
  const remedy = threshold > 0 && threshold < Infinity
    ? "Train it with that among its thresholds."
    : "It needs a finite threshold above zero.";
  return `At the threshold ${threshold}, ${name} sends just what dr1 does, for it was validated only at ` +
    `${thresholds.join(", ")}. ${remedy}`;
}
