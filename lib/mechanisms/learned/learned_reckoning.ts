import { checkChoice, checkOptionNames } from "../../runtime/checks.ts";
import { encodeFirstOrder, extrapolateFirstOrder, FIRST_ORDER_FIELDS } from "../dead_reckoning.ts";
import type { Mechanism, Sender, SenderContext } from "../mechanism.ts";
import { checkTick } from "../bank_envelope.ts";
import { rebuildable } from "../recipe.ts";
import { checkLearnedBank, type LearnedBank } from "./bank.ts";
import { standardiser } from "./exemplars.ts";
import { FEATURE_COUNT, Features } from "./features.ts";
import { outputGain, thresholdInput } from "./fit.ts";
import { gated, REACH } from "./gate.ts";
import { Network } from "./network.ts";
import { Recall } from "./recall.ts";

/** How to use the learned sender's bank. */
export interface LearnedReckoningOptions {
  /** The mechanism's name; "learned" unless given. */
  readonly name?: string;
  /** Whether it falls back to dr1 where validation found it no better; true unless given. */
  readonly gate?: boolean;
}

/**
 * The learned sender: first-order dead reckoning whose packets carry the true position, and the velocity that a network
 * expects to stay within the threshold for longest. The receiver is that of `dr1`. Vertical velocity is sent as it is.
 *
 * ```ts
 * import { holdOut, learnedReckoning, loadDataset, packetReductions, trainLearned } from "reckonlab";
 *
 * const { training, heldOut } = holdOut(await loadDataset("nexuiz"));
 * const learned = learnedReckoning(await trainLearned(training, { epochs: 10 }));
 * packetReductions(heldOut, { mechanisms: [learned] }).print();
 * ```
 */
export function learnedReckoning(bank: LearnedBank, options: LearnedReckoningOptions = {}): Mechanism {
  checkLearnedBank("learnedReckoning", bank);
  checkOptionNames("learnedReckoning", options, ["name", "gate"]);
  const { name = "learned", gate = true } = options, ungated = ungatedSender(bank, name);
  const mechanism = checkChoice("The option gate", gate, [true, false]) ? gated(ungated, bank.gate, name) : ungated;
  return rebuildable({ ...mechanism }, import.meta.url, "learnedReckoning", [bank, options]);
}

/** The network's packet, at every tick in motion. Senders share the network, for it keeps nothing between packets. */
export function ungatedSender(bank: Omit<LearnedBank, "gate">, name: string): Mechanism {
  const { model: { scale, inputScaling, layers }, settings } = bank;
  const network = new Network(layers), features = new Features(scale), standardise = standardiser(inputScaling);
  const least = settings.thresholds[0] / REACH, most = settings.thresholds.at(-1)! * REACH;
  const sender = ({ tickSeconds, threshold }: SenderContext): Sender => {
    checkTick(bank, tickSeconds);
    const recall = settings.recall ? new Recall(scale) : undefined;
    const limit = Math.max(least, Math.min(most, threshold)) / scale.length;
    const input = thresholdInput(limit), gain = outputGain(limit) * scale.length / scale.stepSeconds;
    return {
      observe: recall && ((past) => recall.observe(past)),
      encode(past, out): void {
        encodeFirstOrder(past, out);
        features.read(past, recall);
        // A network that never saw rest could set a resting entity drifting.
        if (features.resting) return;
        standardise(features.values, network.inputs);
        network.inputs[FEATURE_COUNT] = input;
        const correction = network.run(), { cos, sin } = features;
        out[3] += gain * (correction[0] * cos - correction[1] * sin);
        out[4] += gain * (correction[0] * sin + correction[1] * cos);
      },
    };
  };
  const trainedOn = [bank.trainingData.sketch];
  return { name, fields: FIRST_ORDER_FIELDS, sender, extrapolate: extrapolateFirstOrder, trainedOn };
}
