import { InputError, quote } from "../runtime/errors.ts";
import { deadReckoning } from "./dead_reckoning.ts";
import { hybrid } from "./hybrid/hybrid.ts";
import type { Mechanism } from "./mechanism.ts";
import { type Bank, neuroReckoning } from "./neuro/mod.ts";

/** The kinds of bank that mechanisms learn. */
export type BankKind = "nr";

/** Gives the bank of a kind, by training or loading it. */
export type BankSource = (kind: BankKind) => Bank | Promise<Bank>;

const UNTRAINED: ReadonlyMap<string, () => Mechanism> = new Map([
  ["dr0", () => deadReckoning(0)],
  ["dr1", () => deadReckoning(1)],
  ["dr2", () => deadReckoning(2)],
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
    if (MECHANISM_NAMES.includes(name)) return TRAINED.get(name)?.kind ?? [];
    throw new InputError(`There is no mechanism ${quote(name)}. Choose from ${MECHANISM_NAMES.join(", ")}.`);
  });
  return [...new Set(kinds)];
}

/** The mechanism that a command line or a plan names: `dr1`, `nr`, or a hybrid such as `dhsm:dr1+nr`. */
export async function mechanismByName(name: string, bankOf: BankSource): Promise<Mechanism> {
  bankKindsFor([name]);
  const models: Mechanism[] = [];
  for (const model of modelsOf(name)) {
    const trained = TRAINED.get(model);
    models.push(trained ? trained.make(await bankOf(trained.kind)) : UNTRAINED.get(model)!());
  }
  return name.startsWith("dhsm:") ? hybrid(models) : models[0];
}

function modelsOf(name: string): string[] {
  return name.startsWith("dhsm:") ? name.slice("dhsm:".length).split("+") : [name];
}
