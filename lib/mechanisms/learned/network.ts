import type { Random } from "../../runtime/random.ts";

/** One fully connected layer. Every layer of a network but the last is rectified. */
export interface Layer<Numbers = readonly number[]> {
  /** A row for each input, with a weight for each unit. */
  readonly weights: Numbers;
  readonly biases: Numbers;
}

/** He et al.'s (2015) first weights. The last layer is zero, so an untrained network corrects nothing. */
export function firstLayers(widths: readonly number[], random: Random): Layer<Float32Array>[] {
  return widths.slice(1).map((units, index) => {
    const inputs = widths[index], spread = index === widths.length - 2 ? 0 : Math.sqrt(2 / inputs);
    return {
      weights: Float32Array.from({ length: inputs * units }, () => spread * random.normal()),
      biases: new Float32Array(units),
    };
  });
}

/** Runs a network on one row of inputs at a time, and allocates nothing. */
export class Network {
  readonly inputs: Float64Array;
  private readonly layers: readonly Layer<Float64Array>[];
  private readonly activations: readonly Float64Array[];
  private readonly rows: Int32Array;
  private readonly values: Float64Array;

  constructor(layers: readonly Layer[]) {
    this.layers = layers.map(({ weights, biases }) => ({
      weights: Float64Array.from(weights),
      biases: Float64Array.from(biases),
    }));
    this.inputs = new Float64Array(layers[0].weights.length / layers[0].biases.length);
    this.activations = layers.map(({ biases }) => new Float64Array(biases.length));
    this.rows = new Int32Array(Math.max(this.inputs.length, ...layers.map(({ biases }) => biases.length)));
    this.values = new Float64Array(this.rows.length);
  }

  /** The outputs for `inputs`, until the next call. */
  run(): Float64Array {
    const { layers, activations, rows, values } = this;
    let from = this.inputs;
    for (let index = 0; index < layers.length; index++) {
      const out = activations[index];
      // Most rectified units are silent, so only the others' rows are read.
      let count = 0;
      for (let i = 0; i < from.length; i++) {
        rows[count] = i * out.length;
        values[count] = from[i];
        count += index === 0 ? +(from[i] !== 0) : +(from[i] > 0);
      }
      sumRows(layers[index], rows, values, count, out);
      from = out;
    }
    return from;
  }
}

function sumRows(
  layer: Layer<Float64Array>,
  rows: Int32Array,
  values: Float64Array,
  count: number,
  out: Float64Array,
): void {
  const { weights, biases } = layer;
  let unit = 0;
  // Eight units at a time share each input, and their sums do not wait for one another.
  for (; unit + 7 < out.length; unit += 8) {
    let s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
    for (let i = 0; i < count; i++) {
      const value = values[i], at = (rows[i] + unit) & 0xfffffff;
      s0 += weights[at] * value, s1 += weights[at + 1] * value;
      s2 += weights[at + 2] * value, s3 += weights[at + 3] * value;
      s4 += weights[at + 4] * value, s5 += weights[at + 5] * value;
      s6 += weights[at + 6] * value, s7 += weights[at + 7] * value;
    }
    out[unit] = s0, out[unit + 1] = s1, out[unit + 2] = s2, out[unit + 3] = s3;
    out[unit + 4] = s4, out[unit + 5] = s5, out[unit + 6] = s6, out[unit + 7] = s7;
  }
  for (; unit < out.length; unit++) {
    let sum = 0;
    for (let i = 0; i < count; i++) sum += weights[rows[i] + unit] * values[i];
    out[unit] = sum;
  }
  for (unit = 0; unit < out.length; unit++) out[unit] += biases[unit];
}
