import type { Mechanism } from "./mechanism.ts";

/** How to build a mechanism again in another thread or process, as JSON. */
export interface Recipe {
  /** The URL of the module that makes it. */
  readonly module: string;
  /** The export: a mechanism, or a function that returns one. */
  readonly exportName: string;
  /** The function's arguments. A mechanism among them stands as `{ $recipe }`. */
  readonly args: readonly unknown[];
}

// By identity, not as a property: `{ ...deadReckoning(1), extrapolate }` is a new mechanism, and must not inherit the
// recipe, and with it the cached results, of the old one.
const recipes = new WeakMap<object, Recipe>();

/**
 * Records that `exportName(...args)` in `module` makes this mechanism, and freezes it. If an argument is not plain data
 * or a rebuildable mechanism, nothing is recorded: the mechanism then stays in its thread and is never cached.
 */
export function rebuildable(mechanism: Mechanism, module: string, exportName: string, args: unknown[] = []): Mechanism {
  let plain = true;
  const encode = (value: unknown): unknown => {
    if (value === undefined || value === null || typeof value === "string" || typeof value === "boolean") return value;
    if (Number.isFinite(value)) return value;
    if (Array.isArray(value)) return value.map(encode);
    if (recipes.has(value as object)) return { $recipe: recipes.get(value as object) };
    if (value.constructor === Object) return mapValues(value, encode);
    plain = false;
  };
  const encoded = args.map(encode);
  if (plain) recipes.set(Object.freeze(mechanism), { module, exportName, args: encoded });
  return mechanism;
}

/** The recipe of a mechanism, if it has one. */
export function recipeOf(mechanism: Mechanism): Recipe | undefined {
  return recipes.get(mechanism);
}

/** Builds the mechanism that a recipe describes. */
export async function fromRecipe(recipe: Recipe): Promise<Mechanism> {
  const made: unknown = (await import(recipe.module))[recipe.exportName];
  const mechanism = typeof made === "function" ? await made(...await Promise.all(recipe.args.map(decode))) : made;
  recipes.set(mechanism, recipe);
  return mechanism;
}

async function decode(value: unknown): Promise<unknown> {
  // JSON writes an argument that was left out as null.
  if (value === null || typeof value !== "object") return value ?? undefined;
  if ("$recipe" in value) return await fromRecipe(value.$recipe as Recipe);
  if (!JSON.stringify(value).includes('"$recipe"')) return value;
  if (Array.isArray(value)) return await Promise.all(value.map(decode));
  return Object.fromEntries(await Promise.all(Object.entries(value).map(async ([k, part]) => [k, await decode(part)])));
}

function mapValues(value: object, change: (part: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, change(part)]));
}
