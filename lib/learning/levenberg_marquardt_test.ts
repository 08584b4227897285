import assert from "node:assert/strict";
import { assertNear, NO_TEST_DATA, testData } from "../../test/support.ts";
import { solveDamped } from "./cholesky.ts";
import { levenbergMarquardt } from "./levenberg_marquardt.ts";

/** Any residuals, with their Jacobian by central differences. */
function numerically(residuals) {
  const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  return {
    sumOfSquares: (b) => dot(residuals(b), residuals(b)),
    linearise(b, hessian, gradient) {
      const columns = [...b].map((value, i) => {
        const step = 1e-6 * Math.abs(value), below = residuals(b.with(i, value - step));
        return residuals(b.with(i, value + step)).map((above, row) => (above - below[row]) / (2 * step));
      });
      columns.forEach((column, i) => {
        gradient[i] = dot(column, residuals(b));
        for (let j = 0; j <= i; j++) hessian[i * b.length + j] = dot(column, columns[j]);
      });
    },
  };
}

const NIST = {
  Misra1a: ([b1, b2], x) => b1 * (1 - Math.exp(-b2 * x)),
  Chwirut2: ([b1, b2, b3], x) => Math.exp(-b1 * x) / (b2 + b3 * x),
  Thurber: (b, x) => (b[0] + b[1] * x + b[2] * x ** 2 + b[3] * x ** 3) / (1 + b[4] * x + b[5] * x ** 2 + b[6] * x ** 3),
  MGH09: ([b1, b2, b3, b4], x) => b1 * (x * x + x * b2) / (x * x + x * b3 + b4),
  Eckerle4: ([b1, b2, b3], x) => b1 / b2 * Math.exp(-0.5 * ((x - b3) / b2) ** 2),
  Rat43: ([b1, b2, b3, b4], x) => b1 / (1 + Math.exp(b2 - b3 * x)) ** (1 / b4),
};

for (const [name, model] of Object.entries(NIST)) {
  Deno.test(`NIST's ${name} reaches its certified values from both starts`, { ignore: NO_TEST_DATA }, () => {
    const text = Deno.readTextFileSync(testData(`numerics/${name}.dat`));
    const numbers = (line) => line.trim().split(/\s+/).map(Number);
    const parameters = [...text.matchAll(/^ +b\d += +([-\d].*)/gm)].map(([, line]) => numbers(line));
    const points = text.trim().split("\n").slice(60).map(numbers);
    const certifiedSum = Number(text.match(/Residual Sum of Squares: +(\S+)/)[1]);
    for (const start of [0, 1]) {
      const b = Float64Array.from(parameters, (row) => row[start]);
      const sums = [...levenbergMarquardt(numerically((b) => points.map(([y, x]) => model(b, x) - y)), b)];
      assertNear(sums.at(-1) / certifiedSum, 1, 1e-9, `the sum of squares from start ${start + 1}`);
      parameters.forEach((row, i) => assertNear(b[i] / row[2], 1, 1e-6, `b${i + 1} from start ${start + 1}`));
    }
  });
}

Deno.test("Rosenbrock's valley is followed to (1, 1), downhill at every epoch", () => {
  const b = Float64Array.of(-1.2, 1);
  const sums = [...levenbergMarquardt(numerically(([x, y]) => [10 * (y - x * x), 1 - x]), b)];
  assert.ok(sums.every((sum, epoch) => epoch === 0 || sum < sums[epoch - 1]));
  b.forEach((value) => assertNear(value, 1, 1e-9));
});

Deno.test("μ starts at 1e-3 and falls tenfold with each good step", () => {
  // For the residual b, a step multiplies b by μ / (1 + μ).
  const b = Float64Array.of(1), epochs = levenbergMarquardt(numerically(([b]) => [b]), b);
  for (const mu of [1e-3, 1e-4]) {
    const before = b[0];
    epochs.next();
    assertNear(b[0] / before / (mu / (1 + mu)), 1, 1e-4);
  }
});

Deno.test("an indefinite matrix is refused until it is damped enough", () => {
  const x = new Float64Array(2), solve = (mu) => solveDamped([1, NaN, 2, 1], mu, [5, 5], x, new Float64Array(4));
  assert.deepEqual([solve(0.5), solve(2)], [false, true]);
  x.forEach((value) => assertNear(value, 1, 1e-12));
});
