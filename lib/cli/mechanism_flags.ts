import { type Command, Option } from "commander";
import { MECHANISM_NAMES, mechanismByName } from "../mechanisms/by_name.ts";
import type { Mechanism } from "../mechanisms/mechanism.ts";
import type { Dataset } from "../tracks/dataset.ts";
import { holdOut } from "../tracks/hold_out.ts";
import { addSeedFlag, addWorkersFlag, listOf, type SeedFlags, type WorkersFlags } from "./flags.ts";

export interface MechanismFlags extends SeedFlags, WorkersFlags {
  readonly mechanism?: readonly string[];
  readonly on?: "all" | "held-out";
  readonly bank?: readonly string[];
}

/** Adds the flags that choose mechanisms and the part of the data to judge them on. */
export function addMechanismFlags(command: Command, defaults: readonly string[]): void {
  const choices = `${MECHANISM_NAMES.join(", ")}, or dhsm:A+B for a hybrid`;
  command.optionsGroup("Mechanisms:")
    .option("--mechanism <list>", `${choices} (default: ${defaults.join(",")})`, listOf(String))
    .addOption(
      new Option("--on <part>", "the data to judge on (default: held-out if a mechanism learns, else all)")
        .choices(["all", "held-out"]),
    );
  addSeedFlag(command);
  addWorkersFlag(command);
}

/** Builds the chosen mechanisms, training those that learn, and gives the data to judge them on. */
export async function prepareMechanisms(
  all: Dataset,
  flags: MechanismFlags,
  defaults: readonly string[],
): Promise<{ data: Dataset; mechanisms: Mechanism[] }> {
  const mechanisms = await Promise.all((flags.mechanism ?? defaults).map(mechanismByName));
  return { data: flags.on === "held-out" ? holdOut(all).heldOut : all, mechanisms };
}
