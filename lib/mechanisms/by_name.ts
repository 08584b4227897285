import { InputError, quote } from "../runtime/errors.ts";
import { constantTurn } from "./constant_turn.ts";
import { deadReckoning } from "./dead_reckoning.ts";
import { hybrid } from "./hybrid/hybrid.ts";
import { kalman } from "./kalman.ts";
import type { Mechanism } from "./mechanism.ts";
import { type Bank, neuroReckoning } from "./neuro/mod.ts";
import { positionHistory } from "./position_history.ts";
import { isModulePath, mechanismFromModule } from "./user_module.ts";

/** The kinds of bank that mechanisms learn. */
export type BankKind = "nr";

/** Gives the bank of a kind, by training or loading it. */
export type BankSource = (kind: BankKind) => Bank | Promise<Bank>;

const UNTRAINED: ReadonlyMap<string, () => Mechanism> = new Map([
  ["dr0", () => deadReckoning(0)],
  ["dr1", () => deadReckoning(1)],
  ["dr2", () => deadReckoning(2)],
  ["turn", () => constantTurn()],
  ["history", () => positionHistory()],
  ["kalman", () => kalman()],
  ["dhsm", () => hybrid()],
]);

const TRAINED: ReadonlyMap<string, { kind: BankKind; make(bank: Bank): Mechanism }> = new Map([
  ["nr", { kind: "nr", make: (bank) => neuroReckoning(bank) }],
]);

/** The names that commands and plans know. */
export const MECHANISM_NAMES: readonly string[] = [...UNTRAINED.keys(), ...TRAINED.keys()];

/** The kinds of bank that some named mechanisms need. Refuses an unknown name, so call it before any long work. */
export function bankKindsFor(names: readonly string[]): BankKind[] {
  const kinds = names.flatMap(modelsOf).flatMap((name) => {
    if (MECHANISM_NAMES.includes(name) || isModulePath(name)) return TRAINED.get(name)?.kind ?? [];
    throw new InputError(
      `There is no mechanism ${quote(name)}. Choose from ${
        MECHANISM_NAMES.join(", ")
      }, or give a module such as ./mine.ts.`,
    );
  });
  return [...new Set(kinds)];
}

/** The mechanism that a command line or a plan names: `dr1`, `nr`, `./mine.ts`, or a hybrid such as `dhsm:dr1+nr`. */
export async function mechanismByName(name: string, bankOf: BankSource): Promise<Mechanism> {
  bankKindsFor([name]);
  const models: Mechanism[] = [];
  for (const model of modelsOf(name)) {
    const trained = TRAINED.get(model);
    if (trained) models.push(trained.make(await bankOf(trained.kind)));
    else models.push(UNTRAINED.get(model)?.() ?? await mechanismFromModule(model));
  }
  return name.startsWith("dhsm:") ? hybrid(models) : models[0];
}

function modelsOf(name: string): string[] {
  return name.startsWith("dhsm:") ? name.slice("dhsm:".length).split("+") : [name];
}
