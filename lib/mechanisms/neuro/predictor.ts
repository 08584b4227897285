import { affine } from "../../learning/perceptron.ts";
import { tanhInPlace } from "../../learning/tanh.ts";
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
  private readonly hiddenWeights: Float64Array;
  /** The output layers, with their scaling multiplied in. */
  private readonly outputWeights: Float64Array;
  private readonly inputs: Float64Array;
  private readonly activations: Float64Array;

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
    this.hiddenWeights = Float64Array.from(networks.flatMap(({ weights }) => weights.slice(0, first)));
    this.outputWeights = Float64Array.from(
      networks.flatMap(({ weights, outputScaling: { centre, radius } }) =>
        weights.slice(first).map((weight, index) => {
          const axis = Math.floor(index / (hidden + 1)), isBias = index % (hidden + 1) === hidden;
          return weight * radius[axis] + (isBias ? centre[axis] : 0);
        })
      ),
    );
    this.inputs = new Float64Array(inputs);
    this.activations = new Float64Array(horizon * hidden);
  }

  /** Fills `velocities` and `displacements` for the present tick. It allocates nothing. */
  unfold(past: History): void {
    const { inputs, centre, gain, activations, outputWeights, velocities, displacements, hidden, horizon } = this;
    this.extractor.extract(past, inputs);
    for (let i = 0; i < inputs.length; i++) inputs[i] = (inputs[i] - centre[i]) * gain[i];
    affine(this.hiddenWeights, 0, activations.length, inputs.length, inputs, 1, activations);
    tanhInPlace(activations, 0, activations.length);
    for (let axis = 0; axis < 3; axis++) velocities[axis] = past.velocity(axis);
    for (let ahead = 1, w = 0; ahead <= horizon; ahead++) {
      for (let axis = 0; axis < 3; axis++) {
        let change = 0;
        if (axis < this.dimensions) {
          for (let unit = (ahead - 1) * hidden; unit < ahead * hidden; unit++) {
            change += outputWeights[w++] * activations[unit];
          }
          change += outputWeights[w++];
        }
        velocities[3 * ahead + axis] = velocities[axis] + change;
      }
    }
    for (let i = 0; i < velocities.length; i++) {
      displacements[i + 3] = displacements[i] + velocities[i] * this.tickSeconds;
    }
  }
}
