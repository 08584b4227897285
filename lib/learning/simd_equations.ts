import { assembleHessian, pairCount, type Strided } from "./hessian.ts";
import type { LeastSquares } from "./levenberg_marquardt.ts";
import { type Exemplars, parameterCount, type Shape } from "./perceptron.ts";
import { type BindKernels, BLOCK_LENGTH, DOUBLE_ROW, type RowKernels, SINGLE_ROW, TILE } from "./row_kernels.ts";

/** A matrix of doubles that dot products are added to. */
interface Sums {
  readonly address: number;
  readonly strideBytes: number;
}

/** The first rows of one block's variables. x and h end with a row of ones, and e is output less target. */
type Block = Readonly<Record<"x" | "targets" | "h" | "e", number>>;

/** The addresses of everything in the kernels' memory. The sums come first. */
interface Layout {
  readonly sums: Readonly<Record<"hidden" | "mixed" | "output" | "hiddenGradient" | "outputGradient" | "errors", Sums>>;
  readonly sumsBytes: number;
  readonly weights: number;
  /** The output weights, transposed. */
  readonly backWeights: number;
  readonly slope: number;
  readonly deltas: number;
  readonly singles: Readonly<Record<"x" | "h" | "s" | "slopePairs" | "slopesByActivations" | "inputPairs", number>>;
  readonly blocks: readonly Block[];
  readonly bytes: number;
}

const wholeTiles = (rows: number): number => TILE * Math.ceil(rows / TILE);

function layOut(shape: Shape, count: number): Layout {
  const { hidden, outputs } = shape, width = shape.inputs + 1;
  let bytes = 0;
  const take = (size: number): number => (bytes += 64 * Math.ceil(size / 64)) - 64 * Math.ceil(size / 64);
  const doubles = (rows: number): number => take(wholeTiles(rows) * DOUBLE_ROW);
  const singles = (rows: number): number => take(wholeTiles(rows) * SINGLE_ROW);
  const sums = (rows: number, columns: number): Sums => {
    const strideBytes = 8 * wholeTiles(columns);
    return { address: take(wholeTiles(rows) * strideBytes), strideBytes };
  };
  return {
    sums: {
      hidden: sums(pairCount(hidden), pairCount(width)),
      mixed: sums(hidden * (hidden + 1), width),
      output: sums(hidden + 1, hidden + 1),
      hiddenGradient: sums(hidden, width),
      outputGradient: sums(outputs, hidden + 1),
      errors: sums(outputs, outputs),
    },
    sumsBytes: bytes,
    weights: take(8 * parameterCount(shape)),
    backWeights: take(8 * hidden * outputs),
    slope: doubles(1),
    deltas: doubles(hidden),
    singles: {
      x: singles(width),
      h: singles(hidden + 1),
      s: singles(hidden),
      slopePairs: singles(pairCount(hidden)),
      slopesByActivations: singles(hidden * (hidden + 1)),
      inputPairs: singles(TILE),
    },
    blocks: Array.from(
      { length: Math.ceil(count / BLOCK_LENGTH) },
      () => ({ x: doubles(width), targets: doubles(outputs), h: doubles(hidden + 1), e: doubles(outputs) }),
    ),
    bytes,
  };
}

/**
 * JᵀJ and Jᵀe for a perceptron, on our own SIMD kernels. The factors of `HessianSums` are made a block of exemplars at
 * a time, in single precision, and never leave the cache. The gradient and the loss are in double. The last block is
 * filled up with zeros, in the rows of ones too, so that its filling adds nothing to any sum.
 */
export class SimdEquations implements LeastSquares {
  private readonly shape: Shape;
  private readonly layout: Layout;
  private readonly kernels: RowKernels;
  private readonly memory: Float64Array;

  constructor(bind: BindKernels, shape: Shape, { count, inputs, targets }: Exemplars) {
    const layout = layOut(shape, count), { kernels, buffer } = bind(layout.bytes), memory = new Float64Array(buffer);
    for (let index = 0; index < count; index++) {
      const block = layout.blocks[Math.floor(index / BLOCK_LENGTH)], { inputs: n, outputs: d } = shape;
      const cell = (rows: number, row: number): number => (rows + row * DOUBLE_ROW) / 8 + index % BLOCK_LENGTH;
      for (let a = 0; a < n; a++) memory[cell(block.x, a)] = inputs[index * n + a];
      for (let o = 0; o < d; o++) memory[cell(block.targets, o)] = targets[index * d + o];
      memory[cell(block.x, n)] = memory[cell(block.h, shape.hidden)] = 1;
    }
    this.shape = shape;
    this.layout = layout;
    this.kernels = kernels;
    this.memory = memory;
  }

  sumOfSquares(weights: Float64Array): number {
    const { kernels, layout, memory, shape: { inputs, hidden, outputs } } = this, { errors } = layout.sums;
    const outputWeights = layout.weights + 8 * hidden * (inputs + 1);
    memory.set(weights, layout.weights / 8);
    memory.fill(0, errors.address / 8, layout.sumsBytes / 8);
    for (const { x, targets, h, e } of layout.blocks) {
      for (let j = 0, row = h; j < hidden; j++, row += DOUBLE_ROW) {
        kernels.combine(row, x, inputs + 1, layout.weights + 8 * j * (inputs + 1));
        kernels.tanh(row, row);
      }
      for (let o = 0, row = e; o < outputs; o++, row += DOUBLE_ROW) {
        kernels.combine(row, h, hidden + 1, outputWeights + 8 * o * (hidden + 1));
        kernels.subtract(row, row, targets + o * DOUBLE_ROW);
      }
      kernels.dots(errors.address, errors.strideBytes, e, outputs, e, outputs);
    }
    let sum = 0;
    for (let o = 0; o < outputs; o++) sum += memory[(errors.address + o * errors.strideBytes) / 8 + o];
    return sum;
  }

  linearise(weights: Float64Array, hessian: Float64Array, gradient: Float64Array): void {
    const { layout: { sums, sumsBytes, backWeights, blocks }, memory, shape } = this, { hidden, outputs } = shape;
    const width = shape.inputs + 1, first = hidden * width;
    memory.fill(0, 0, sumsBytes / 8);
    for (let j = 0, at = backWeights / 8; j < hidden; j++) {
      for (let o = 0; o < outputs; o++) memory[at++] = weights[first + o * (hidden + 1) + j];
    }
    for (const block of blocks) {
      this.addGradient(block);
      this.addHessianSums(block);
    }
    const view = ({ address, strideBytes }: Sums): Strided => ({
      values: memory.subarray(address / 8),
      stride: strideBytes / 8,
    });
    const copy = ({ values, stride }: Strided, rows: number, length: number, start: number): void => {
      for (let i = 0; i < rows; i++) gradient.set(values.subarray(i * stride, i * stride + length), start + i * length);
    };
    copy(view(sums.hiddenGradient), hidden, width, 0);
    copy(view(sums.outputGradient), outputs, hidden + 1, first);
    const parts = { hidden: view(sums.hidden), mixed: view(sums.mixed), output: view(sums.output) };
    assembleHessian(shape, weights, parts, hessian);
  }

  /** Backpropagation. It leaves the slopes behind, in single precision. */
  private addGradient({ x, h, e }: Block): void {
    const { kernels, layout: { sums, slope, deltas, backWeights, singles }, shape: { inputs, hidden, outputs } } = this;
    for (let j = 0, delta = deltas; j < hidden; j++, delta += DOUBLE_ROW) {
      kernels.slope(slope, h + j * DOUBLE_ROW);
      kernels.toSingle(singles.s + j * SINGLE_ROW, slope);
      kernels.combine(delta, e, outputs, backWeights + 8 * j * outputs);
      kernels.multiply(delta, delta, slope);
    }
    kernels.dots(sums.hiddenGradient.address, sums.hiddenGradient.strideBytes, deltas, hidden, x, inputs + 1);
    kernels.dots(sums.outputGradient.address, sums.outputGradient.strideBytes, e, outputs, h, hidden + 1);
  }

  private addHessianSums(block: Block): void {
    const { kernels, layout: { sums, singles }, shape: { hidden } } = this, width = this.shape.inputs + 1;
    const { x, h, s, slopePairs, slopesByActivations, inputPairs } = singles;
    const product = (out: number, row: number, a: number, i: number, b: number, j: number): void =>
      kernels.multiplySingle(out + row * SINGLE_ROW, a + i * SINGLE_ROW, b + j * SINGLE_ROW);
    for (let a = 0; a < width; a++) kernels.toSingle(x + a * SINGLE_ROW, block.x + a * DOUBLE_ROW);
    for (let l = 0; l <= hidden; l++) kernels.toSingle(h + l * SINGLE_ROW, block.h + l * DOUBLE_ROW);
    for (let j = 0; j < hidden; j++) {
      for (let k = 0; k <= j; k++) product(slopePairs, pairCount(j) + k, s, j, s, k);
      for (let l = 0; l <= hidden; l++) product(slopesByActivations, j * (hidden + 1) + l, s, j, h, l);
    }
    kernels.dotsSingle(sums.output.address, sums.output.strideBytes, h, hidden + 1, h, hidden + 1);
    kernels.dotsSingle(
      sums.mixed.address,
      sums.mixed.strideBytes,
      slopesByActivations,
      hidden * (hidden + 1),
      x,
      width,
    );
    // Each tile of input pairs is used up as soon as it is made.
    for (let a = 0, pair = 0; a < width; a++) {
      for (let b = 0; b <= a; b++, pair++) {
        const place = pair % TILE;
        product(inputPairs, place, x, a, x, b);
        if (place < TILE - 1 && b < width - 1) continue;
        const column = sums.hidden.address + 8 * (pair - place);
        kernels.dotsSingle(column, sums.hidden.strideBytes, slopePairs, pairCount(hidden), inputPairs, TILE);
      }
    }
  }
}
