import { Option } from "commander";
import { TRAINERS } from "../learning/fit.ts";
import { FEATURE_NAMES } from "../mechanisms/neuro/features.ts";
import { bankScores } from "../mechanisms/neuro/scores.ts";
import { trainBank } from "../mechanisms/neuro/train.ts";
import { listOf, parseNumber } from "./flags.ts";
import type { BankKind } from "./train_kind.ts";

const numeric = (flag: string, help: string): Option => new Option(flag, help).argParser(parseNumber);

/** `train --kind nr`. */
export const NEURO_KIND: BankKind = {
  flags: [
    numeric("--history <ticks>", "k, the ticks before the present that the networks see (default: 3)"),
    numeric("--horizon <ticks>", "q, a network for each of 1 to q ticks ahead (default: 10)"),
    numeric("--hidden <n>", "m, the hidden units of each network (default: 8)"),
    numeric("--dimensions <n>", "d, 2 or 3 (default: 2)"),
    new Option("--split <list>", "shares for training, validation and test (default: 0.7,0.15,0.15)")
      .argParser(listOf(parseNumber)),
    new Option("--per-entity", "give each entity networks of its own, as the paper does"),
    new Option("--features <name>", "the networks' inputs (default: velocity-orientation)").choices(FEATURE_NAMES),
    numeric("--exemplars <n>", "the most exemplars for one set of networks (default: 20000)"),
    new Option("--trainer <name>", "the method of training (default: levenberg-marquardt)").choices(TRAINERS),
    numeric("--epochs <n>", "the most epochs (default: 100)"),
    numeric("--patience <epochs>", "stop after this many without a better validation error (default: 6)"),
  ],
  async train(data, options): ReturnType<BankKind["train"]> {
    const bank = await trainBank(data, options);
    return { bank, scores: bankScores(bank) };
  },
};
