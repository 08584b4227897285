import { assertNear } from "../../../test/support.ts";
import { loadTensorFlow } from "../../learning/tensorflow.ts";
import { seededRandom } from "../../runtime/random.ts";
import { Descent } from "./descent.ts";
import { Network } from "./network.ts";

Deno.test("our gradients are TensorFlow.js's own, and the sender's network gives its outputs", async () => {
  const tf = await loadTensorFlow(), random = seededRandom(1), widths = [5, 11, 16, 2];
  const draw = (length) => Float32Array.from({ length }, () => 0.5 * random.normal());
  const layers = widths.slice(1).map((units, i) => ({ weights: draw(widths[i] * units), biases: draw(units) }));
  const batch = draw(7 * 5), slopes = draw(7 * 2), before = tf.memory().numTensors;
  let outputs;
  const ours = new Descent(tf, layers).gradients(batch, (given) => (outputs = given, slopes));
  assertNear(tf.memory().numTensors, before, 0, "the count of tensors");

  const loss = (...parameters) => {
    let values = tf.tensor2d(batch, [7, 5]);
    for (let i = 0; i < 3; i++) {
      values = tf.add(tf.matMul(i > 0 ? tf.relu(values) : values, parameters[2 * i]), parameters[2 * i + 1]);
    }
    return tf.sum(tf.mul(values, tf.tensor2d(slopes, [7, 2])));
  };
  const parameters = layers.flatMap((
    { weights, biases },
    i,
  ) => [tf.tensor2d(weights, widths.slice(i, i + 2)), tf.tensor1d(biases)]);
  for (const [index, theirs] of tf.grads(loss)(parameters).entries()) {
    theirs.dataSync().forEach((value, i) => assertNear(ours[index][i], value, 1e-4));
  }

  const network = new Network(layers);
  for (let row = 0; row < 7; row++) {
    network.inputs.set(batch.subarray(5 * row, 5 * row + 5));
    network.run().forEach((value, i) => assertNear(value, outputs[2 * row + i], 1e-5));
  }
});
