import assert from "node:assert/strict";
import { deadReckoning, hybrid } from "./mod.ts";
import { fromRecipe, recipeOf } from "./recipe.ts";

Deno.test("a hybrid is rebuilt from its recipe's JSON", async () => {
  const original = hybrid([deadReckoning(0), hybrid()]);
  const rebuilt = await fromRecipe(JSON.parse(JSON.stringify(recipeOf(original))));
  assert.deepEqual([rebuilt.name, rebuilt.fields], [original.name, original.fields]);
});

Deno.test("an edited copy has no recipe, nor has a hybrid that holds it", () => {
  const edited = { ...deadReckoning(1), name: "mine" };
  assert.equal(recipeOf(edited), undefined);
  assert.equal(recipeOf(hybrid([deadReckoning(2), edited])), undefined);
});
