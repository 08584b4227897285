import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { lstatSync, readdirSync, statSync, symlinkSync, writeFileSync } from "node:fs";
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

Deno.test("a link stays a link, a private file stays private, and a pipe is left alone", () =>
  inScratch(async (folder) => {
    writeFileSync(`${folder}/real`, "old", { mode: 0o600 });
    symlinkSync("real", `${folder}/link`);
    await writeWhole(`${folder}/link`, "new");
    assert.ok(lstatSync(`${folder}/link`).isSymbolicLink());
    assert.equal(Deno.readTextFileSync(`${folder}/real`), "new");
    assert.equal(statSync(`${folder}/real`).mode & 0o777, 0o600);
    spawnSync("mkfifo", [`${folder}/pipe`]);
    await assert.rejects(writeWhole(`${folder}/pipe`, "new"), { name: "InputError", message: /a device or a pipe/ });
    assert.ok(lstatSync(`${folder}/pipe`).isFIFO());
  }));
