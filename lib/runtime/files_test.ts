import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { inScratch } from "../../test/support.ts";
import { writeWhole } from "./files.ts";

Deno.test("a write that fails midway leaves the old file, and nothing else", () =>
  inScratch(async (folder) => {
    const path = `${folder}/new/result.csv`;
    await writeWhole(path, ["a,", new TextEncoder().encode("b")]);
    function* fullDisk() {
      yield "half";
      throw Object.assign(new Error(), { code: "ENOSPC" });
    }
    await assert.rejects(writeWhole(path, fullDisk()), { name: "InputError", message: /result.csv: the disk is full/ });
    assert.equal(Deno.readTextFileSync(path), "a,b");
    assert.deepEqual(readdirSync(`${folder}/new`), ["result.csv"]);
  }));
