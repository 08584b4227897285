import { tanhInPlace } from "./tanh.ts";

const GROUP = 8;

/** A layer of many tanh units, laid out for running one input at a time as fast as JavaScript can. */
export class WideLayer {
  /** One for each unit, then zeros up to a whole group. */
  readonly activations: Float64Array;
  /** For each group of eight units: their biases, then their weights for each input in turn. */
  private readonly weights: Float64Array;

  /** `rows` holds, for each unit, its `width` weights and then its bias. */
  constructor(rows: readonly number[], width: number) {
    const stride = width + 1;
    this.activations = new Float64Array(GROUP * Math.ceil(rows.length / stride / GROUP));
    this.weights = new Float64Array(this.activations.length * stride);
    for (const [index, weight] of rows.entries()) {
      const unit = Math.floor(index / stride), place = unit % GROUP;
      this.weights[(unit - place) * stride + (index + 1) % stride * GROUP + place] = weight;
    }
  }

  /** Fills `activations`. Eight sums share each input and do not wait for one another. `| 0` spares an overflow check. */
  run(inputs: Float64Array): void {
    const { weights: w, activations } = this, width = inputs.length, units = activations.length;
    for (let unit = 0, at = 0; unit < units; unit += GROUP) {
      let s0 = w[at], s1 = w[at + 1], s2 = w[at + 2], s3 = w[at + 3];
      let s4 = w[at + 4], s5 = w[at + 5], s6 = w[at + 6], s7 = w[at + 7];
      at += 8;
      for (let i = 0; i < width; i++, at = at + 8 | 0) {
        const value = inputs[i];
        s0 += w[at] * value;
        s1 += w[at + 1 | 0] * value;
        s2 += w[at + 2 | 0] * value;
        s3 += w[at + 3 | 0] * value;
        s4 += w[at + 4 | 0] * value;
        s5 += w[at + 5 | 0] * value;
        s6 += w[at + 6 | 0] * value;
        s7 += w[at + 7 | 0] * value;
      }
      activations[unit] = s0;
      activations[unit + 1] = s1;
      activations[unit + 2] = s2;
      activations[unit + 3] = s3;
      activations[unit + 4] = s4;
      activations[unit + 5] = s5;
      activations[unit + 6] = s6;
      activations[unit + 7] = s7;
    }
    tanhInPlace(activations, 0, units);
  }
}
