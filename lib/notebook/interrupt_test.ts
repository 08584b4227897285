import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { isRunning, until } from "../../test/notebook_support.ts";
import { inProjectScratch } from "../../tools/project_scratch.ts";
import { newConnection, withClient } from "./kernel.ts";
import { kernelspec } from "./kernelspec.ts";

const SET_UP = `
import * as lab from "reckonlab";
import { withProgress } from "../../lib/runtime/reporter.ts";
import { mapOnWorkers } from "../../lib/runtime/workers.ts";
const karts = await lab.loadDataset("karts"), kept = 42;
const started = () => Deno.writeTextFileSync("started", "");
Deno.writeTextFileSync("spin.js", "export function spin() { while (true); }");
console.log(Deno.pid);`;

/** None of these would end within the test's patience. */
const CELLS = {
  "a loop": "started(); while (true);",
  "a loop after an await": "await new Promise((done) => setTimeout(done, 10)); started(); while (true);",
  "work that reports progress": `started(); withProgress("Work", 1, (progress) => { for (;;) progress.advance(0); })`,
  "workers that never answer":
    `started(); await mapOnWorkers({ module: "file://" + Deno.cwd() + "/spin.js", exportName: "spin" }, [1, 2], 2)`,
  "training on workers": "started(); for (;;) await lab.trainBank(karts, { workers: 2 });",
  "training in the kernel": "started(); for (;;) await lab.trainBank(karts, { workers: 1 });",
};

Deno.test("the stop button ends a cell and its workers, and the kernel keeps its values", (t) =>
  inProjectScratch(async (folder) => {
    const connection = await newConnection(), file = `${folder}/connection.json`, flag = `${folder}/started`;
    writeFileSync(file, JSON.stringify(connection));
    const [command, ...args] = kernelspec().argv.map((part) => part.replace("{connection_file}", file));
    const launcher = spawn(command, args, { cwd: folder, stdio: "ignore" });
    const ended = new Promise((done) => launcher.once("exit", () => done("it exited")));
    const patience = setTimeout(() => process.kill(launcher.pid, "SIGKILL"), 240_000);
    let pid;
    try {
      await withClient(connection, ended, async (execute) => {
        const printed = async (code) => {
          let text = "";
          assert.equal(await execute(code, ({ content }) => text += content.text ?? ""), undefined);
          return text.trim();
        };
        pid = await printed(SET_UP);
        const press = async (cell) => {
          process.kill(launcher.pid, "SIGINT");
          const failure = await cell;
          await sleep(500);
          assert.equal(await printed("await new Promise((done) => setTimeout(done)); console.log('%d', kept)"), "42");
          return failure;
        };
        await t.step("nothing", () => press());
        for (const [name, code] of Object.entries(CELLS)) {
          await t.step(name, async () => {
            rmSync(flag, { force: true });
            const cell = execute(code, () => {});
            await until(() => existsSync(flag), "the cell to start");
            await sleep(700);
            assert.match((await press(cell)).evalue, /The cell was stopped|Execution failed/);
          });
        }
        await t.step("nothing runs on, and training works again", async () => {
          const busyMs = await printed(`const before = process.cpuUsage();
            await new Promise((done) => setTimeout(done, 1000));
            console.log('%d', process.cpuUsage(before).user / 1000)`);
          assert.ok(Number(busyMs) < 200, `${busyMs} ms of work in an idle second`);
          await printed("void await lab.trainBank(karts, { workers: 2, epochs: 1, horizon: 2 })");
        });
      });
    } finally {
      clearTimeout(patience);
      process.kill(launcher.pid, "SIGKILL");
      await ended;
    }
    await until(() => !isRunning(pid), "the kernel to end with its launcher", 20);
  }));
