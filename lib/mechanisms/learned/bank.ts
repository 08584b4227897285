import { counted } from "../../runtime/numbers.ts";
import { withSummary } from "../../runtime/summary.ts";
import { resultTable, type Table } from "../../runtime/table.ts";
import { type BankEnvelope, bankProvenance, trainingLine, wrongBank } from "../bank_envelope.ts";
import type { Model } from "./fit.ts";
import { type Gate, SITUATIONS } from "./gate.ts";
import type { LearnedSettings } from "./settings.ts";

/** The learned sender's network and gate, with all that is needed to use them and to say where they came from. */
export interface LearnedBank extends BankEnvelope {
  readonly kind: "learned";
  readonly settings: LearnedSettings;
  readonly model: Model;
  readonly gate: Gate;
}

/** Refuses anything but a bank for the learned sender. */
export function checkLearnedBank(caller: string, bank: LearnedBank): void {
  if (bank?.kind === "learned" && Array.isArray(bank.model?.layers)) return;
  throw wrongBank(caller, bank, "learned", "trainLearned");
}

/** Lets a notebook show a bank by its summary, and not its weights. */
export function showableLearned(bank: LearnedBank): LearnedBank {
  return withSummary(bank, ({ model: { layers }, settings }) => {
    const widths = [layers[0].weights.length / settings.hidden, ...layers.map(({ biases }) => biases.length)];
    const parameters = layers.reduce((sum, { weights, biases }) => sum + weights.length + biases.length, 0);
    return {
      title: "Learned sender's bank",
      lines: [
        `One network of ${widths.join("-")}: ${counted(parameters, "parameter")}`,
        trainingLine(bank, `for ${counted(settings.epochs, "epoch")}`),
      ],
      table: learnedScores(bank),
    };
  });
}

/**
 * How the learned sender did on its validation data, before its gate. One row for each `threshold`, with its `packets`,
 * the `dr1_packets`, the `reduction_percent`, and the situations in which it `falls_back` to dr1: "never", "always", or
 * such as "slow steady, fast steady". These figures chose the gate; quote those of held-out data.
 *
 * ```ts
 * import { learnedScores, loadDataset, trainLearned } from "reckonlab";
 * learnedScores(await trainLearned(await loadDataset("nexuiz"), { epochs: 5 })).print();
 * ```
 */
export function learnedScores(bank: LearnedBank): Table {
  checkLearnedBank("learnedScores", bank);
  const rows = bank.gate.verdicts.map(({ threshold, packets, dr1Packets, open }) => {
    const shut = SITUATIONS.filter((_, situation) => !open[situation]);
    return {
      split: "validation",
      threshold,
      packets,
      dr1_packets: dr1Packets,
      reduction_percent: 100 * (1 - packets / dr1Packets),
      falls_back: shut.length === 0 ? "never" : shut.length === open.length ? "always" : shut.join(", "),
    };
  });
  return resultTable(rows, bankProvenance(bank));
}
