#!/usr/bin/env node
import process from "node:process";
import { Command, CommanderError } from "commander";
import { InputError } from "../runtime/errors.ts";
import { VERSION } from "../runtime/package.ts";
import { setReporter } from "../runtime/reporter.ts";
import { terminalReporter } from "./terminal.ts";

/** A command's file adds its arguments, flags, example and action. Only the one that is run gets loaded. */
type Loader = () => Promise<{ define(command: Command): void }>;

const COMMANDS: readonly (readonly [name: string, summary: string, load: Loader])[] = [
  ["inspect", "List a recording's tracks, and say how it was read", () => import("./inspect.ts")],
  ["convert", "Write a recording as tidy CSV or Parquet", () => import("./convert.ts")],
  ["data", "List the named datasets, or download one", () => import("./data.ts")],
  ["replay", "Count the packets and measure the error of mechanisms", () => import("./replay.ts")],
  ["train", "Train a bank of networks, and save it", () => import("./train.ts")],
  ["information", "Measure the bits that packets store and extrapolation uses", () => import("./information.ts")],
  ["compare", "Compare mechanisms by packets, error and efficiency, with figures", () => import("./compare.ts")],
  ["schedule", "Share a limited capacity among many entities, by each policy", () => import("./schedule.ts")],
  ["sweep", "Run a grid of experiments on all cores, or on a Slurm cluster", () => import("./sweep.ts")],
  ["run", "Run notebooks on the Deno kernel, and save them with their outputs", () => import("./run.ts")],
  ["lab", "Register the kernel, and open the notebooks in Jupyter", () => import("./lab.ts")],
  ["init", "Make a study folder with notebooks of its own", () => import("./init.ts")],
];

async function main(args: readonly string[]): Promise<void> {
  const program = new Command("reckonlab")
    .description("Compare dead reckoning, neuro-reckoning, hybrids and schedulers on recorded movement.")
    .version(VERSION)
    .exitOverride()
    .showHelpAfterError("Add --help to see the flags and an example.")
    .addHelpText("after", "\nExample:\n  reckonlab compare nexuiz --out results");
  for (const [name, summary, load] of COMMANDS) {
    const command = program.command(name).description(`${summary}.`).summary(summary);
    if (name === args[args[0] === "help" ? 1 : 0]) (await load()).define(command);
  }
  await program.parseAsync(args, { from: "user" });
}

setReporter(terminalReporter());
// A reader such as `head` may leave before the table ends.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});
try {
  await main(process.argv.slice(2));
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof InputError) {
    console.error(error.message);
    process.exitCode = 1;
  } else throw error;
}
