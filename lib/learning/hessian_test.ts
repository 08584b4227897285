import assert from "node:assert/strict";
import { assertNear } from "../../test/support.ts";
import { seededRandom } from "../runtime/random.ts";
import { epochsOf, TRAINERS } from "./fit.ts";
import { nguyenWidrow, parameterCount, Residuals } from "./perceptron.ts";
import { loadRowKernels } from "./row_kernels.ts";
import { SimdEquations } from "./simd_equations.ts";
import { tanhInPlace } from "./tanh.ts";
import { TensorEquations } from "./tensor_equations.ts";
import { loadTensorFlow } from "./tensorflow.ts";

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

function example(inputs, hidden, outputs, count) {
  const shape = { inputs, hidden, outputs }, random = seededRandom(count);
  const draw = (length) => Float64Array.from({ length }, () => 2 * random.uniform() - 1);
  const exemplars = { count, inputs: draw(count * inputs), targets: draw(count * outputs) };
  return { shape, exemplars, random, weights: nguyenWidrow(shape, random) };
}

/** Each residual with its row of the Jacobian, written out from the chain rule. */
function explicit({ inputs: n, hidden: m, outputs: d }, { count, inputs, targets }, weights) {
  const errors = [], jacobian = [], first = m * (n + 1);
  for (let row = 0; row < count; row++) {
    const x = [...inputs.subarray(row * n, (row + 1) * n), 1];
    const h = [...Array.from({ length: m }, (_, j) => Math.tanh(dot(x, weights.subarray(j * (n + 1))))), 1];
    for (let o = 0; o < d; o++) {
      const u = weights.subarray(first + o * (m + 1)), slopes = new Float64Array(weights.length);
      for (let j = 0; j < m; j++) slopes.set(x.map((value) => u[j] * (1 - h[j] ** 2) * value), j * (n + 1));
      slopes.set(h, first + o * (m + 1));
      errors.push(dot(h, u) - targets[row * d + o]);
      jacobian.push(slopes);
    }
  }
  return { errors, columns: [...weights].map((_, i) => jacobian.map((slopes) => slopes[i])) };
}

const ENGINES = {
  "SIMD kernels": async (shape, exemplars) => new SimdEquations(await loadRowKernels(), shape, exemplars),
  "TensorFlow.js": async (shape, exemplars) => new TensorEquations(await loadTensorFlow(), shape, exemplars),
};

for (const [name, make] of Object.entries(ENGINES)) {
  Deno.test(`on ${name}, JᵀJ and Jᵀe equal those of an explicit Jacobian and of finite differences`, async () => {
    // Sizes on both sides of a whole tile, and of a whole block.
    for (const sizes of [[16, 8, 2, 530], [1, 1, 1, 1], [2, 3, 3, 512], [3, 4, 4, 1025], [6, 5, 2, 77]]) {
      const { shape, exemplars, weights } = example(...sizes), size = parameterCount(shape), { count } = exemplars;
      const problem = await make(shape, exemplars), { errors, columns } = explicit(shape, exemplars, weights);
      const hessian = new Float64Array(size * size), gradient = new Float64Array(size);
      for (const at of [weights.map((weight) => -weight), weights]) {
        problem.sumOfSquares(at);
        problem.linearise(at, hessian, gradient);
      }
      assertNear(problem.sumOfSquares(weights), dot(errors, errors), 1e-11 * count, "the sum of squares");
      for (let i = 0; i < size; i++) {
        const [above, below] = [1e-5, -1e-5].map((step) => problem.sumOfSquares(weights.with(i, weights[i] + step)));
        assertNear(gradient[i], dot(columns[i], errors), 1e-11 * count, `gradient ${i} of ${sizes}`);
        assertNear(gradient[i], (above - below) / 4e-5, 1e-8 * count, `difference ${i} of ${sizes}`);
        for (let j = 0; j <= i; j++) {
          assertNear(hessian[i * size + j], dot(columns[i], columns[j]), 2e-6 * count, `(${i}, ${j}) of ${sizes}`);
        }
      }
      problem.dispose?.();
    }
  });
}

Deno.test("every trainer fits a network's own outputs, and leaves no tensor behind", async () => {
  const tf = await loadTensorFlow(), tensors = tf.memory().numTensors;
  for (const trainer of TRAINERS) {
    const { shape, exemplars, random, weights: teacher } = example(3, 2, 2, 1000), pupil = { ...shape, hidden: 6 };
    exemplars.targets.set(new Residuals(shape, exemplars).predict(teacher));
    const weights = nguyenWidrow(pupil, random);
    let epoch = 0;
    for (const _ of await epochsOf(trainer, pupil, exemplars, weights, random)) {
      if (++epoch === (trainer === "adam" ? 400 : 60)) break;
    }
    assertNear(
      new Residuals(pupil, exemplars).sumOfSquares(weights) / 2000,
      0,
      trainer === "adam" ? 1e-3 : 1e-8,
      trainer,
    );
    assert.equal(tf.memory().numTensors, tensors);
  }
});

Deno.test("tanh is within 1e-12 everywhere", () => {
  const values = Float64Array.from([...Array.from({ length: 40_001 }, (_, i) => i / 1000 - 20), 1e300, -Infinity]);
  const exact = values.map(Math.tanh);
  tanhInPlace(values, 0, values.length);
  values.forEach((value, i) => assertNear(value, exact[i], 1e-12));
});

Deno.test("Nguyen-Widrow gives each hidden unit weights of length 0.7 · m^(1/n)", () => {
  const { weights } = example(16, 8, 2, 1);
  for (let j = 0; j < 8; j++) assertNear(Math.hypot(...weights.subarray(17 * j, 17 * j + 16)), 0.79715, 1e-5);
});
