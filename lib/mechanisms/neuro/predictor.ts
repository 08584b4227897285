import type { Network } from "../../learning/fit.ts";
import { WideLayer } from "../../learning/wide_layer.ts";
import type { History } from "../mechanism.ts";
import type { Unfolded } from "./aggregation.ts";
import type { Bank, PredictorSet } from "./bank.ts";
import type { FeatureExtractor } from "./features.ts";

/** Runs a set of networks and unfolds their estimates into a path: equations (4) to (7) of McCoy et al. 2007. */
export class Predictor implements Unfolded {
  readonly set: PredictorSet;
  readonly horizon: number;
  readonly dimensions: number;
  readonly tickSeconds: number;
  readonly velocities: Float64Array;
  readonly displacements: Float64Array;
  private readonly extractor: FeatureExtractor;
  private readonly hidden: number;
  private readonly centre: Float64Array;
  private readonly gain: Float64Array;
  /** The hidden layers of all networks as one layer, since they read the same inputs. */
  private readonly hiddenLayer: WideLayer;
  /** The output layers, one after another. */
  private readonly outputWeights: Float64Array;
  private readonly inputs: Float64Array;

  /** Uses the first `horizon` networks of the set. */
  constructor(bank: Bank, set: PredictorSet, extractor: FeatureExtractor, horizon: number) {
    const { inputs, hidden, dimensions } = bank.settings, first = hidden * (inputs + 1);
    const networks = set.networks.slice(0, horizon);
    this.set = set;
    this.horizon = horizon;
    this.dimensions = dimensions;
    this.tickSeconds = bank.tickSeconds;
    this.velocities = new Float64Array(3 * (horizon + 1));
    this.displacements = new Float64Array(3 * (horizon + 2));
    this.extractor = extractor;
    this.hidden = hidden;
    this.centre = Float64Array.from(set.inputScaling.centre);
    this.gain = Float64Array.from(set.inputScaling.radius, (radius) => radius > 0 ? 1 / radius : 0);
    this.hiddenLayer = new WideLayer(networks.flatMap(({ weights }) => weights.slice(0, first)), inputs);
    this.outputWeights = Float64Array.from(networks.flatMap((network) => outputLayer(network, first, hidden)));
    this.inputs = new Float64Array(inputs);
  }

  /** Fills `velocities` and `displacements` for the present tick. It allocates nothing. */
  unfold(past: History): void {
    const { inputs, centre, gain, outputWeights: w, velocities, displacements, hidden, horizon, tickSeconds } = this;
    this.extractor.extract(past, inputs);
    for (let i = 0; i < inputs.length; i++) inputs[i] = (inputs[i] - centre[i]) * gain[i];
    this.hiddenLayer.run(inputs);
    for (let axis = 0; axis < 3; axis++) velocities[axis] = past.velocity(axis);
    const { activations } = this.hiddenLayer, vx = velocities[0], vy = velocities[1], vz = velocities[2];
    let x = displacements[3] = vx * tickSeconds, y = displacements[4] = vy * tickSeconds;
    let z = displacements[5] = vz * tickSeconds;
    for (let at = 3, k = 0, unit = 0; at <= 3 * horizon; at += 3) {
      let dx = w[k++], dy = w[k++], dz = w[k++];
      for (const end = unit + hidden; unit < end; unit++, k = k + 3 | 0) {
        const activation = activations[unit];
        dx += w[k] * activation;
        dy += w[k + 1 | 0] * activation;
        dz += w[k + 2 | 0] * activation;
      }
      displacements[at + 3] = x += (velocities[at] = vx + dx) * tickSeconds;
      displacements[at + 4] = y += (velocities[at + 1] = vy + dy) * tickSeconds;
      displacements[at + 5] = z += (velocities[at + 2] = vz + dz) * tickSeconds;
    }
  }
}

/** A network's output layer with its scaling multiplied in: x, y and z of the bias, then of each hidden unit. */
function outputLayer({ weights, outputScaling: { centre, radius } }: Network, first: number, hidden: number): number[] {
  const vector = (column: number): number[] =>
    [0, 1, 2].map((axis) => axis < radius.length ? weights[first + axis * (hidden + 1) + column] * radius[axis] : 0);
  const bias = vector(hidden).map((value, axis) => value + (centre[axis] ?? 0));
  return [bias, ...Array.from({ length: hidden }, (_, unit) => vector(unit))].flat();
}
