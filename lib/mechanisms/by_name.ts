import { InputError, quote } from "../runtime/errors.ts";
import { deadReckoning } from "./dead_reckoning.ts";
import { hybrid } from "./hybrid/hybrid.ts";
import type { Mechanism } from "./mechanism.ts";

const UNTRAINED: ReadonlyMap<string, () => Mechanism> = new Map([
  ["dr0", () => deadReckoning(0)],
  ["dr1", () => deadReckoning(1)],
  ["dr2", () => deadReckoning(2)],
  ["dhsm", () => hybrid()],
]);

/** The names that commands and plans know. */
export const MECHANISM_NAMES: readonly string[] = [...UNTRAINED.keys()];

/** The mechanism that a command line or a plan names: `dr1`, or a hybrid such as `dhsm:dr0+dr1`. */
export async function mechanismByName(name: string): Promise<Mechanism> {
  if (name.startsWith("dhsm:")) return hybrid(await Promise.all(name.slice(5).split("+").map(mechanismByName)));
  const make = UNTRAINED.get(name);
  if (!make) throw new InputError(`There is no mechanism ${quote(name)}. Choose from ${MECHANISM_NAMES.join(", ")}.`);
  return make();
}
