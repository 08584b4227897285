import assert from "node:assert/strict";
import { inScratch, reckonlab } from "../../test/support.ts";
import { holdOut, loadBank, loadDataset, neuroReckoning, replay, saveBank, trainBank } from "../mod.ts";
import { packagePath } from "../runtime/package.ts";

const FIXTURE = packagePath("test/fixtures/bank-nr-v1.json");

Deno.test("a bank of format 1 loads, sends the packets that it always did, and is written back unchanged", () =>
  inScratch(async (folder) => {
    const bank = await loadBank(FIXTURE), { heldOut } = holdOut(await loadDataset("nexuiz"));
    const packets = replay(heldOut, { mechanisms: [neuroReckoning(bank)], thresholds: [12, 96] }).array("packets");
    assert.deepEqual(packets, [346, 120]);
    await saveBank(bank, `${folder}/again.json`);
    assert.deepEqual(await loadBank(`${folder}/again.json`), bank);
  }));

Deno.test("a damaged, foreign or later file is refused with the reason, and a reformatted one is not", () =>
  inScratch(async (folder) => {
    const text = Deno.readTextFileSync(FIXTURE), path = `${folder}/bank.json`;
    for (
      const [changed, message] of [
        [text.slice(0, 2000), /damaged bank: its JSON is cut short/],
        [text.replace('"weights":[', '"weights":[0.5,'), /no longer match its checksum/],
        [text.replace('"tickSeconds":0.05', '"tickSeconds":0.1'), /no longer match its checksum/],
        [text.replace('"version":1', '"version":2'), /format 2.*Update Reckonlab/],
        ["", /not a Reckonlab bank/],
        ["null", /not a Reckonlab bank/],
        ["t,x,y\n", /not a Reckonlab bank/],
      ]
    ) {
      Deno.writeTextFileSync(path, changed);
      await assert.rejects(loadBank(path), { name: "InputError", message });
    }
    await assert.rejects(loadBank(`${folder}/none.json`), /no such file/);
    await saveBank({ ...await loadBank(FIXTURE), kind: "later" }, path);
    await assert.rejects(loadBank(path), /kind "later"/);
    Deno.writeTextFileSync(path, JSON.stringify(JSON.parse(text), null, 2));
    assert.deepEqual(await loadBank(path), await loadBank(FIXTURE));
  }));

Deno.test("the train command saves the bank that the library trains on the training part", () =>
  inScratch(async (folder) => {
    const flags = `--horizon 2 --epochs 3 --split 0.6,0.2,0.2 --seed 4 --format csv`.split(" ");
    const { status, stdout } = await reckonlab("train", "nexuiz", "--out", `${folder}/bank.json`, ...flags);
    assert.deepEqual([status, stdout.split(/\r?\n/)[0]], [0, "horizon,split,component,r2,mse,epochs,exemplars"]);
    const { training } = holdOut(await loadDataset("nexuiz"));
    const bank = await trainBank(training, { horizon: 2, epochs: 3, split: [0.6, 0.2, 0.2], seed: 4 });
    assert.deepEqual(await loadBank(`${folder}/bank.json`), bank);
  }));

Deno.test("the train command does not write a bank over a recording", () =>
  inScratch(async (folder) => {
    Deno.writeTextFileSync(`${folder}/run.csv`, "t,x,y\n");
    const { status, stderr } = await reckonlab("train", "nexuiz", "--out", `${folder}/run.csv`);
    assert.deepEqual([status, Deno.readTextFileSync(`${folder}/run.csv`)], [1, "t,x,y\n"]);
    assert.match(stderr, /is not a bank/);
  }));
