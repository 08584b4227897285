import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { inScratch } from "../../test/support.ts";
import { importModule } from "./import_module.ts";

Deno.test("a type that is imported as a value gets its remedy", () =>
  inScratch(async (folder) => {
    writeFileSync(`${folder}/types.ts`, "export interface Mine {}");
    writeFileSync(`${folder}/mine.ts`, 'import { Mine } from "./types.ts"; export default {} as Mine;');
    await assert.rejects(importModule(pathToFileURL(`${folder}/mine.ts`).href), /import \{ type Mine \}/);
  }));
