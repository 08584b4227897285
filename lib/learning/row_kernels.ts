// WebAssembly SIMD kernels over rows. A row holds one variable for a block of exemplars, in single or double precision,
// and is named by its address. They use no fused or approximate instruction, so every machine gives the same bits.

import { TANH_LIMIT } from "./tanh.ts";

/** The exemplars in a block: few enough that its rows stay in the processor's cache. */
export const BLOCK_LENGTH = 512;

/** The bytes from one row to the next. The extra cache line keeps rows from competing for one cache set. */
export const SINGLE_ROW: number = 4 * BLOCK_LENGTH + 64, DOUBLE_ROW: number = 8 * BLOCK_LENGTH + 64;

/** Dot products are taken in tiles of this many rows a side, which is what the registers hold. */
export const TILE = 3;

/** Adds the dot product of rows aᵢ and bⱼ to the double at `sums + i·sumsStride + 8j`, for whole tiles of rows. */
type Dots = (sums: number, sumsStride: number, a: number, aRows: number, b: number, bRows: number) => void;

/** The kernels, bound to one memory. Rows are in double precision, unless the name says otherwise. */
export interface RowKernels {
  /** out = Σ coefficientᵢ · rowᵢ, over `count` rows. */
  combine(out: number, rows: number, count: number, coefficients: number): void;
  tanh(out: number, a: number): void;
  /** out = 1 − a². */
  slope(out: number, a: number): void;
  subtract(out: number, a: number, b: number): void;
  multiply(out: number, a: number, b: number): void;
  multiplySingle(out: number, a: number, b: number): void;
  toSingle(out: number, a: number): void;
  dots: Dots;
  dotsSingle: Dots;
}

const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
const each = (count: number, text: (index: number) => string): string => range(count).map(text).join(" ");
const get = (name: string): string => `(local.get $${name})`;
const set = (name: string, value: string): string => `(local.set $${name} ${value})`;
const plus = (name: string, bytes: number): string => `(i32.add ${get(name)} (i32.const ${bytes}))`;
const load = (name: string, offset = 0): string => `(v128.load offset=${offset} ${get(name)})`;
const splat = (value: number): string => `(v128.const f64x2 ${value} ${value})`;
const add = (a: string, b: string): string => `(f64x2.add ${a} ${b})`;
const mul = (a: string, b: string): string => `(f64x2.mul ${a} ${b})`;

function func(name: string, params: string, integers: string, vectors: string, body: string): string {
  const declare = (kind: string, names: string, type: string): string =>
    names.split(" ").filter(Boolean).map((name) => `(${kind} $${name} ${type})`).join(" ");
  return `(func (export "${name}") ${declare("param", params, "i32")} ${declare("local", integers, "i32")}
    ${declare("local", vectors, "v128")} ${body})`;
}

/** Runs `body` for `counter` from 0 up to `end`, and at least once. Each turn moves the pointers on by their bytes. */
function loop(
  counter: string,
  end: string | number,
  step: number,
  moves: Record<string, number>,
  body: string,
): string {
  const moved = Object.entries(moves).map(([name, bytes]) => set(name, plus(name, bytes))).join(" ");
  return `${set(counter, "(i32.const 0)")} (loop ${body} ${moved} (br_if 0 (i32.lt_u
    (local.tee $${counter} ${plus(counter, step)}) ${typeof end === "number" ? `(i32.const ${end})` : get(end)})))`;
}

/** A kernel that stores `value`, a function of the vectors at `a` and `b`, in each vector of `out`. */
function elementwise(name: string, lanes: number, value: string, aBytes = 16): string {
  const body = loop("t", BLOCK_LENGTH, lanes, { out: 16, a: aBytes, b: 16 }, `(v128.store ${get("out")} ${value})`);
  return func(name, "out a b", "t", "y z p q p2 q2", body);
}

/** The steps of `tanhInPlace`. */
function tanh(): string {
  const [y, z, p, q, p2, q2] = ["y", "z", "p", "q", "p2", "q2"].map(get);
  const horner = (last: string, ...rest: number[]): string =>
    rest.reduce((sum, coefficient) => add(splat(coefficient), mul(z, sum)), last);
  const clamped = `(f64x2.pmax (f64x2.pmin ${load("a")} ${splat(TANH_LIMIT)}) ${splat(-TANH_LIMIT)})`;
  return `(block (result v128) ${set("y", mul(clamped, splat(0.25)))} ${set("z", mul(y, y))}
    ${set("p", mul(y, horner(add(splat(378), z), 17325, 135135)))} ${set("q", horner(splat(28), 3150, 62370, 135135))}
    ${set("p2", mul(splat(2), mul(p, q)))} ${set("q2", add(mul(p, p), mul(q, q)))}
    (f64x2.div ${mul(splat(2), mul(p2, q2))} ${add(mul(p2, p2), mul(q2, q2))}))`;
}

/** Eight vectors at a time, so that no addition waits for the last. */
function combine(): string {
  const term = set("c", `(v128.load64_splat ${get("at")})`) +
    each(8, (v) => set(`s${v}`, add(get(`s${v}`), mul(get("c"), load("row", 16 * v)))));
  const stretch = `${each(8, (v) => set(`s${v}`, splat(0)))} ${set("row", get("rows"))} ${set("at", get("first"))}
    ${loop("i", "count", 1, { row: DOUBLE_ROW, at: 8 }, term)}
    ${each(8, (v) => `(v128.store offset=${16 * v} ${get("out")} ${get(`s${v}`)})`)}`;
  const body = loop("t", BLOCK_LENGTH, 16, { out: 128, rows: 128 }, stretch);
  return func("combine", "out rows count first", "t i row at", `c ${each(8, (v) => `s${v}`)}`, body);
}

/** Each lane sums its share of a block in its own precision. Lanes and blocks are summed in double. */
function dots(name: string, type: "f32x4" | "f64x2", lanes: number, rowBytes: number): string {
  const tile = (text: (sum: string, i: number, j: number) => string): string =>
    each(TILE, (j) => each(TILE, (i) => text(`s${i}${j}`, i, j)));
  const step = each(TILE, (i) => set(`u${i}`, load("p", i * rowBytes))) +
    tile((sum, i, j) =>
      (i === 0 ? set("v", load("q", j * rowBytes)) : "") +
      set(sum, `(${type}.add ${get(sum)} (${type}.mul ${get(`u${i}`)} ${get("v")}))`)
    );
  const total = (sum: string): string =>
    range(lanes).map((lane) => `(${type}.extract_lane ${lane} ${get(sum)})`)
      .map((value) => lanes === 4 ? `(f64.promote_f32 ${value})` : value).reduce((a, b) => `(f64.add ${a} ${b})`);
  const flush = tile((sum, i, j) =>
    set("p", `(i32.add ${plus("cell", 8 * j)} (i32.mul ${get("stride")} (i32.add ${get("i")} (i32.const ${i}))))`) +
    `(f64.store ${get("p")} (f64.add (f64.load ${get("p")}) ${total(sum)}))`
  );
  const oneTile = `${tile((sum) => set(sum, splat(0)))} ${set("p", get("row"))} ${set("q", get("b"))}
    ${loop("t", BLOCK_LENGTH, lanes, { p: 16, q: 16 }, step)} ${flush}`;
  const column = set("row", get("a")) + loop("i", "aRows", TILE, { row: TILE * rowBytes }, oneTile);
  const body = loop("j", "bRows", TILE, { b: TILE * rowBytes, cell: 8 * TILE }, column);
  const vectors = `v ${each(TILE, (i) => `u${i}`)} ${tile((sum) => sum)}`;
  return func(name, "cell stride a aRows b bRows", "i j t p q row", vectors, body);
}

function moduleText(): string {
  const narrowed = (offset: number): string => `(f32x4.demote_f64x2_zero ${load("a", offset)})`;
  return `(module (import "env" "memory" (memory 1))
    ${combine()}
    ${elementwise("tanh", 2, tanh())}
    ${elementwise("slope", 2, `(f64x2.sub ${splat(1)} ${mul(load("a"), load("a"))})`)}
    ${elementwise("subtract", 2, `(f64x2.sub ${load("a")} ${load("b")})`)}
    ${elementwise("multiply", 2, mul(load("a"), load("b")))}
    ${elementwise("multiplySingle", 4, `(f32x4.mul ${load("a")} ${load("b")})`)}
    ${
    elementwise(
      "toSingle",
      4,
      `(i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23 ${narrowed(0)} ${narrowed(16)})`,
      32,
    )
  }
    ${dots("dots", "f64x2", 2, DOUBLE_ROW)}
    ${dots("dotsSingle", "f32x4", 4, SINGLE_ROW)})`;
}

/** Gives kernels a zeroed memory of their own, of at least so many bytes. */
export type BindKernels = (bytes: number) => { readonly kernels: RowKernels; readonly buffer: ArrayBufferLike };

let compiling: Promise<BindKernels> | undefined;

/** Assembles the kernels, once in each thread. */
export function loadRowKernels(): Promise<BindKernels> {
  return compiling ??= import("watr/compile").then(({ default: compile }) => {
    const module = new WebAssembly.Module(compile(moduleText()) as BufferSource);
    return (bytes) => {
      const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / 2 ** 16) });
      const { exports } = new WebAssembly.Instance(module, { env: { memory } });
      return { kernels: exports as unknown as RowKernels, buffer: memory.buffer };
    };
  });
}
