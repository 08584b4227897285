import { Option } from "commander";
import { learnedScores, trainLearned } from "../mechanisms/learned/mod.ts";
import { listOf, parseNumber } from "./flags.ts";
import type { BankKind, Trained } from "./train_kind.ts";

/** `train --kind learned`. */
export const LEARNED_KIND: BankKind = {
  flags: [
    new Option("--threshold <list>", "the thresholds to learn for (default: four that suit the data)")
      .argParser(listOf(parseNumber)),
    new Option("--hidden <n>", "the units of each hidden layer (default: 64)").argParser(parseNumber),
    new Option("--epochs <n>", "passes over the data (default: up to 60)").argParser(
      parseNumber,
    ),
  ],
  async train(data, { threshold, ...options }): Promise<Trained> {
    const bank = await trainLearned(data, { ...options, thresholds: threshold as number[] | undefined });
    return { bank, scores: learnedScores(bank) };
  },
};
