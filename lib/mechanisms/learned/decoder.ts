import { checkOptionNames, checkSeed } from "../../runtime/checks.ts";
import { checkDataset, type Dataset } from "../../tracks/dataset.ts";
import { type Sketch, sketchOf } from "../../tracks/sketch.ts";
import { extrapolateFirstOrder, FIRST_ORDER_FIELDS } from "../dead_reckoning.ts";
import type { Field, Mechanism, Packet, Vector } from "../mechanism.ts";
import { rebuildable } from "../recipe.ts";
import { checkFirstOrder } from "./confidence_gate.ts";
import { gatherExemplars, type Reader, standardiser } from "./exemplars.ts";
import type { Frame } from "./features.ts";
import { fitModel, type Model, outputGain } from "./fit.ts";
import { Network } from "./network.ts";
import { RESTING_SPEED, type Scale, scaleOf, thresholdsFor } from "./scale.ts";
import { checkLearnedOptions, type LearnedTrainingOptions, usualEpochs } from "./settings.ts";
import { bendAfter } from "./survival.ts";

/** How to train a decoder. */
export interface DecoderOptions extends Pick<LearnedTrainingOptions, "thresholds" | "seed"> {
  /** The mechanism's name; such as "bent-nr" unless given. */
  readonly name?: string;
  /** The units in each of the two hidden layers; 16 unless given. */
  readonly hidden?: number;
  /** Passes over the data; at most 20 unless given. */
  readonly epochs?: number;
}

const LAYOUT = { width: 7, handed: 0 };

/** The packet is no larger, but now both axes on the ground read all four of their numbers. */
const BENT_FIELDS: readonly Field[] = FIRST_ORDER_FIELDS.map((field) =>
  field.axes === "z" ? field : { ...field, axes: "xy" }
);

/**
 * Gives a first-order mechanism a receiver that bends its path: the future work of Zhang et al. 2012. The sender fills
 * its packets as before. A network learns from `data` how entities went on from such a position and velocity, and both
 * ends extrapolate along that curve. It uses all of `data`, so hold some out first.
 *
 * ```ts
 * import { deadReckoning, holdOut, loadDataset, packetReductions, trainDecoder } from "reckonlab";
 *
 * const { training, heldOut } = holdOut(await loadDataset("nexuiz"));
 * packetReductions(heldOut, { mechanisms: [await trainDecoder(training, deadReckoning(1))] }).print();
 * ```
 */
export async function trainDecoder(
  data: Dataset,
  mechanism: Mechanism,
  options: DecoderOptions = {},
): Promise<Mechanism> {
  checkDataset("trainDecoder", data);
  checkFirstOrder("trainDecoder", mechanism);
  checkOptionNames("trainDecoder", options, ["thresholds", "name", "hidden", "epochs", "seed"]);
  const { hidden } = checkLearnedOptions({ ...options, hidden: options.hidden ?? 16 }), seed = checkSeed(options.seed);
  const thresholds = thresholdsFor(data, options.thresholds), scale = scaleOf(data, thresholds);
  const features = new PacketFeatures(scale), packet = new Float64Array(FIRST_ORDER_FIELDS.length);
  const readerFor = (entity: string): Reader => {
    const sender = mechanism.sender({ tickSeconds: data.tickSeconds, threshold: scale.length, axes: "xy", entity });
    return {
      observe: (past) => sender.observe?.(past),
      read: (past) => (sender.encode(past, packet.fill(0)), features.read(packet), features),
    };
  };
  const exemplars = gatherExemplars(data, readerFor, LAYOUT, scale, seed);
  const epochs = options.epochs ?? Math.ceil(usualEpochs(exemplars.count) / 3);
  const model = await fitModel(exemplars, { role: "decoder", ...LAYOUT, scale, thresholds, hidden, epochs, seed });
  return bent(mechanism, model, options.name ?? `bent-${mechanism.name}`, sketchOf(data));
}

/** A mechanism's sender with a trained decoder. */
export function bent(mechanism: Mechanism, model: Model, name: string, sketch: Sketch): Mechanism {
  const { scale } = model, network = new Network(model.layers), standardise = standardiser(model.inputScaling);
  const features = new PacketFeatures(scale), gain = outputGain(1) * scale.length;
  // One packet is extrapolated tick after tick, so its curve is kept until another comes.
  const latest = new Float64Array(5).fill(NaN), curve = new Float64Array(4);
  const extrapolate = (packet: Packet, seconds: number, out: Vector): void => {
    if (packet[0] !== latest[0] || packet[1] !== latest[1] || packet[3] !== latest[3] || packet[4] !== latest[4]) {
      for (let i = 0; i < latest.length; i++) latest[i] = packet[i];
      features.read(packet);
      standardise(features.values, network.inputs);
      if (features.resting) curve.fill(0);
      else curve.set(network.run());
    }
    const steps = seconds / scale.stepSeconds, bend = bendAfter(steps), { cos, sin } = features;
    const along = gain * (curve[0] * steps + curve[2] * bend), left = gain * (curve[1] * steps + curve[3] * bend);
    extrapolateFirstOrder(packet, seconds, out);
    out[0] += along * cos - left * sin;
    out[1] += along * sin + left * cos;
  };
  const made: Mechanism = {
    name,
    fields: BENT_FIELDS,
    sender: (context) => mechanism.sender(context),
    extrapolate,
    trainedOn: [...mechanism.trainedOn ?? [], sketch],
  };
  return rebuildable(made, import.meta.url, "bent", [mechanism, model, name, sketch]);
}

/** All that a receiver knows: where the packet starts, its speed and its direction. */
class PacketFeatures implements Frame {
  readonly values: Float64Array = new Float64Array(LAYOUT.width);
  vx = 0;
  vy = 0;
  cos = 1;
  sin = 0;
  resting = true;
  private readonly scale: Scale;

  constructor(scale: Scale) {
    this.scale = scale;
  }

  read(packet: Packet): void {
    const { length, stepSeconds } = this.scale, { values } = this;
    const vx = this.vx = packet[3] * stepSeconds / length, vy = this.vy = packet[4] * stepSeconds / length;
    const speed = Math.sqrt(vx * vx + vy * vy), resting = this.resting = speed < RESTING_SPEED;
    const cos = this.cos = resting ? 1 : vx / speed, sin = this.sin = resting ? 0 : vy / speed;
    values[0] = packet[0] / length, values[1] = packet[1] / length;
    values[2] = speed, values[3] = cos, values[4] = sin;
    // The cosine and sine of four times the heading, since walls mostly run along the axes.
    values[5] = 1 - 8 * (cos * sin) ** 2, values[6] = 4 * cos * sin * (cos * cos - sin * sin);
  }
}
