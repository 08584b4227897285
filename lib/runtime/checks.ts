import { InputError, quote } from "./errors.ts";

/** What a number must be. Unless `infinite` is set, it must be finite. */
export interface NumberRule {
  readonly least?: number;
  readonly above?: number;
  readonly most?: number;
  readonly whole?: boolean;
  readonly infinite?: boolean;
}

/** Returns `value` if it keeps the rule. `name` starts the message, as in "The threshold". */
export function checkNumber(name: string, value: unknown, rule: NumberRule = {}): number {
  const { least, above, most, whole, infinite } = rule;
  if (
    typeof value === "number" && (Number.isFinite(value) || (infinite && value === Infinity)) &&
    (least === undefined || value >= least) && (above === undefined || value > above) &&
    (most === undefined || value <= most) && (!whole || Number.isInteger(value))
  ) return value;
  const limits = [
    least === undefined ? "" : ` of ${least} or more`,
    above === undefined ? "" : ` above ${above}`,
    most === undefined ? "" : ` up to ${most}`,
  ].join("");
  throw new InputError(`${name} is ${quote(value)}. Give a ${whole ? "whole " : ""}number${limits}.`);
}

/** Returns `value` if it is a list with at least one item. */
export function checkList<T>(name: string, value: readonly T[] | undefined): readonly T[] {
  if (Array.isArray(value) && value.length > 0) return value;
  throw new InputError(`The option ${name} is ${quote(value)}. Give a list with at least one item.`);
}

/** Returns `value` if it is one of `choices`. */
export function checkChoice<T extends string | number | boolean>(
  name: string,
  value: unknown,
  choices: readonly T[],
): T {
  if (choices.includes(value as T)) return value as T;
  throw new InputError(`${name} is ${quote(value)}. Choose from ${choices.join(", ")}.`);
}

/** Returns the seed, which is 1 unless given. */
export function checkSeed(seed: unknown = 1): number {
  return checkNumber("The seed", seed, { least: 0, whole: true });
}

/**
 * Refuses options that `caller` does not have. Notebook cells are not type-checked, so a misspelt option would
 * otherwise give the default's result without a word.
 */
export function checkOptionNames<T extends object>(caller: string, options: T, known: readonly (keyof T)[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new InputError(
      `${caller} was given ${quote(options)} as its options. Give an object: { ${known.join(", ")} }.`,
    );
  }
  for (const name of Object.keys(options)) {
    if (known.includes(name as keyof T)) continue;
    throw new InputError(`${caller} has no option ${quote(name)}. Its options are ${known.join(", ")}.`);
  }
}

/** The named options alone, to hand on to a function that refuses the others. */
export function pickOptions<T extends object, K extends keyof T>(options: T, names: readonly K[]): Pick<T, K> {
  const given = names.filter((name) => options[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, options[name]])) as Pick<T, K>;
}
