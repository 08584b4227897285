import { type Command, Option } from "commander";
import type { ReplayOptions } from "../replay/options.ts";
import type { TriggerOptions } from "../replay/trigger.ts";
import { AXES, type Axes } from "../tracks/axes.ts";
import { listOf, parseLimit, parseNumber, type SeedFlags } from "./flags.ts";

export interface TriggerFlags {
  readonly threshold?: readonly number[];
  readonly heartbeat?: number;
  readonly area?: number;
  readonly leastPerceivableError?: number;
}

/** Adds the flags that say when a sender sends. */
export function addTriggerFlags(command: Command): void {
  command.optionsGroup("Sending:")
    .option(
      "--threshold <list>",
      "spatial error thresholds, or off (default: four that suit the data)",
      listOf(parseLimit),
    )
    .option(
      "--heartbeat <seconds>",
      "longest silence, or off; with --threshold off, a fixed period (default: 5)",
      parseLimit,
    )
    .option("--area <limit>", "time-space threshold, in units × seconds (default: off)", parseLimit)
    .option("--least-perceivable-error <distance>", "errors below this add no area (default: 0)", parseNumber);
}

export function triggerOptions(flags: TriggerFlags): TriggerOptions & Pick<ReplayOptions, "thresholds"> {
  const { threshold: thresholds, heartbeat: heartbeatSeconds, area, leastPerceivableError } = flags;
  return { thresholds, heartbeatSeconds, area, leastPerceivableError };
}

export interface ReplayFlags extends TriggerFlags, SeedFlags {
  readonly axes?: Axes;
  readonly headerBytes?: number;
  readonly latency?: readonly number[];
}

/** Adds the flags of the sender, the network and the receiver. */
export function addReplayFlags(command: Command, defaultLatenciesMs: readonly number[] = [0]): void {
  addTriggerFlags(command);
  command
    .addOption(new Option("--axes <axes>", "the axes that error is measured over (default: xy)").choices(AXES))
    .option("--header-bytes <n>", "size of a packet's header (default: 28)", parseNumber)
    .optionsGroup("Network and receiver:")
    .option("--latency <list>", `one-way delays in ms (default: ${defaultLatenciesMs.join(",")})`, listOf(parseNumber));
}

export async function replayOptions(
  flags: ReplayFlags,
  defaultLatenciesMs: readonly number[] = [0],
): Promise<Omit<ReplayOptions, "mechanisms">> {
  const { axes, headerBytes, latency: latenciesMs = defaultLatenciesMs, seed } = flags;
  return await { ...triggerOptions(flags), axes, headerBytes, latenciesMs, seed };
}
