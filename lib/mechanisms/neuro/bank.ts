import type { Network } from "../../learning/fit.ts";
import { parameterCount } from "../../learning/perceptron.ts";
import type { Scaling } from "../../learning/scaling.ts";
import { counted } from "../../runtime/numbers.ts";
import { withSummary } from "../../runtime/summary.ts";
import { type BankSettings, shapeOf } from "./settings.ts";
import { type BankEnvelope, trainingLine, wrongBank } from "../bank_envelope.ts";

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
  if (bank?.kind !== "nr" || !Array.isArray(bank.sets)) throw wrongBank(caller, bank, "nr", "trainBank");
}

/** Lets a notebook show a bank by its summary, and not its weights. */
export function showable(bank: Bank): Bank {
  return withSummary(bank, ({ settings, sets }) => {
    const shape = shapeOf(settings), networks = sets.length * settings.horizon;
    const owners = settings.perEntity ? `, in a set for each of ${counted(sets.length, "entity", "entities")}` : "";
    return {
      title: "Neuro-reckoning bank",
      lines: [
        `${counted(networks, "network")} of ${shape.inputs}-${shape.hidden}-${shape.outputs}${owners}: ` +
        counted(networks * parameterCount(shape), "parameter"),
        trainingLine(bank, `by ${settings.trainer}`),
      ],
    };
  });
}
