import assert from "node:assert/strict";
import { inScratch, listening } from "../../test/support.ts";
import { mapOnWorkers, runOnWorkers } from "./workers.ts";

const SOURCE = `
import process from "node:process";
import { InputError } from "${new URL("errors.ts", import.meta.url)}";
import { warn } from "${new URL("reporter.ts", import.meta.url)}";
export async function work(input, shared) {
  if (input === "refuse") throw new InputError("Refused.");
  if (input === "exit") process.exit(3);
  if (input === "spin") while (true);
  if (input === "warn") warn("Careful.");
  await new Promise((resolve) => setTimeout(resolve, input === 1 ? 50 : 0));
  return input + shared;
}`;

const withTask = (test) => () =>
  inScratch((folder) => {
    Deno.writeTextFileSync(`${folder}/task.mjs`, SOURCE);
    return test({ module: `file://${folder}/task.mjs`, exportName: "work", shared: 10 });
  });

Deno.test(
  "results keep the inputs' order, and warnings and errors their kind, on any number of workers",
  withTask(async (task) => {
    for (const workers of [1, 2]) {
      const { result, warnings } = await listening(() => mapOnWorkers(task, [1, 2, "warn"], workers));
      assert.deepEqual([result, warnings], [[11, 12, "warn10"], ["Careful."]]);
      await assert.rejects(mapOnWorkers(task, [1, "refuse"], workers), { name: "InputError", message: "Refused." });
    }
  }),
);

Deno.test(
  "a call that ends its thread, or whose input cannot be sent, fails alone",
  withTask(async (task) => {
    const outcomes = [];
    const onOutcome = ({ ok }, index) => void (outcomes[index] = ok);
    await runOnWorkers(task, ["exit", 2, () => {}, 4], { workers: 2, onOutcome });
    assert.deepEqual(outcomes, [false, true, false, true]);
  }),
);

Deno.test(
  "a signal stops busy workers",
  withTask(async (task) => {
    const controller = new AbortController();
    const options = { workers: 2, signal: controller.signal, onOutcome: () => controller.abort(new Error("Enough.")) };
    await assert.rejects(runOnWorkers(task, ["spin", 2, "spin"], options), /Enough/);
  }),
);
