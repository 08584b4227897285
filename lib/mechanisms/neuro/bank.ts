import { type Network, SPLITS } from "../../learning/fit.ts";
import { parameterCount } from "../../learning/perceptron.ts";
import type { Scaling } from "../../learning/scaling.ts";
import { InputError, quote } from "../../runtime/errors.ts";
import { counted } from "../../runtime/numbers.ts";
import { withSummary } from "../../runtime/summary.ts";
import { resultTable, type Row, type Table } from "../../runtime/table.ts";
import { type BankSettings, shapeOf } from "./settings.ts";
import { type BankEnvelope, bankProvenance } from "./stored.ts";

/** The paper's P: a network for each horizon from 1, all reading the same inputs. */
export interface PredictorSet {
  /** Whose movement it learnt; null for that of all entities. */
  readonly entity: string | null;
  readonly inputScaling: Scaling;
  readonly networks: readonly Network[];
}

/** The trained networks of neuro-reckoning, with all that is needed to use them and to say where they came from. */
export interface Bank extends BankEnvelope {
  readonly kind: "nr";
  readonly settings: BankSettings;
  readonly sets: readonly PredictorSet[];
}

/** Refuses anything but a bank for neuro-reckoning. */
export function checkBank(caller: string, bank: Bank): void {
  if (bank?.kind === "nr" && Array.isArray(bank.sets)) return;
  if (bank instanceof Promise) throw new InputError(`${caller} needs a bank. Put await before trainBank or loadBank.`);
  const given = typeof bank?.kind === "string" ? `a bank of kind ${quote(bank.kind)}` : "something else";
  throw new InputError(`${caller} needs a bank of kind "nr", and was given ${given}. Give it the result of trainBank.`);
}

/** Lets a notebook show a bank by its summary, and not its weights. */
export function showable(bank: Bank): Bank {
  return withSummary(bank, ({ settings, sets, trainingData, tickSeconds, seed }) => {
    const shape = shapeOf(settings), networks = sets.length * settings.horizon;
    const owners = settings.perEntity ? `, in a set for each of ${counted(sets.length, "entity", "entities")}` : "";
    const source = trainingData.name + (trainingData.simulated ? " (simulated)" : "");
    return {
      title: "Neuro-reckoning bank",
      lines: [
        `${counted(networks, "network")} of ${shape.inputs}-${shape.hidden}-${shape.outputs}${owners}: ` +
        counted(networks * parameterCount(shape), "parameter"),
        `Trained on ${source} at ${Number((1 / tickSeconds).toPrecision(4))} Hz by ${settings.trainer}, seed ${seed}`,
      ],
    };
  });
}

/**
 * How well each network predicts the change in velocity: Tables III to V of McCoy et al. 2007, and Table 2 of 2006. One
 * row for each `horizon` (ticks), `split` (training, validation or test) and `component` (x, y or z), with `r2`, `mse`
 * (in the data's units a second, squared), the `epochs` run and the split's `exemplars`. A bank with networks for each
 * entity has an `entity` column too.
 */
export function bankScores(bank: Bank): Table {
  return networkTable("bankScores", bank, ({ scores, curve }) =>
    SPLITS.flatMap((split) => {
      const { r2, mse, exemplars } = scores[split], epochs = curve.training.length - 1;
      return r2.map((r2, axis) => ({ split, component: "xyz"[axis], r2, mse: mse[axis], epochs, exemplars }));
    }));
}

/**
 * The error of each network as it trained. One row for each `horizon`, `split` (training or validation) and `epoch`
 * (0 is before training), with the `standardised_mse` of the outputs, and whether that epoch's weights were `kept`.
 */
export function learningCurves(bank: Bank): Table {
  return networkTable(
    "learningCurves",
    bank,
    ({ curve, bestEpoch }) =>
      (["training", "validation"] as const).flatMap((split) =>
        curve[split].map((standardised_mse, epoch) => ({ split, epoch, standardised_mse, kept: epoch === bestEpoch }))
      ),
  );
}

function networkTable(caller: string, bank: Bank, rowsFor: (network: Network) => Row[]): Table {
  checkBank(caller, bank);
  const rows = bank.sets.flatMap(({ entity, networks }) =>
    networks.flatMap((network, index) =>
      rowsFor(network).map((row) => ({ ...entity === null ? {} : { entity }, horizon: index + 1, ...row }))
    )
  );
  return resultTable(rows, bankProvenance(bank));
}
