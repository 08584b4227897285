import type { Scaling } from "../../learning/scaling.ts";
import { InputError } from "../../runtime/errors.ts";
import { counted } from "../../runtime/numbers.ts";
import { seededRandom } from "../../runtime/random.ts";
import { type Dataset, sampleCount, segmentsOf } from "../../tracks/dataset.ts";
import { SegmentHistory } from "../history.ts";
import type { History } from "../mechanism.ts";
import type { Frame } from "./features.ts";
import type { Scale } from "./scale.ts";

/** Gives a network's inputs along one segment. */
export interface Reader {
  /** Called first at every tick. */
  observe(past: History): void;
  read(past: History): Frame & { readonly values: Float64Array };
}

/** Runs of consecutive ticks to learn from, in lengths and steps. */
export interface Exemplars {
  readonly count: number;
  readonly width: number;
  /** A row for each tick, in standard form. */
  readonly inputs: Float32Array;
  readonly scaling: Scaling;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** vx, vy, cos and sin of each tick's frame. */
  readonly frames: Float32Array;
  /** The row after the last of each tick's run. */
  readonly ends: Int32Array;
}

/** The inputs of a network. The first `handed` change sign in a mirror. */
export interface Layout {
  readonly width: number;
  readonly handed: number;
}

const LEAST_EXEMPLARS = 100;
/** Of a longer recording, runs are drawn by seed, so that memory stays bounded. */
const MOST_EXEMPLARS = 500_000;
const RUN_TICKS = 8192;

/** Reads every tick of `data`, with a new reader for each segment. */
export function gatherExemplars(
  data: Dataset,
  readerFor: (entity: string) => Reader,
  { width, handed }: Layout,
  { length }: Scale,
  seed: number,
): Exemplars {
  const runs = drawRuns(data, seed), count = runs.flat().reduce((sum, [start, end]) => sum + end - start, 0);
  if (count < LEAST_EXEMPLARS) {
    throw new InputError(
      `${data.name} leaves ${counted(count, "sample")} to learn from, and ${LEAST_EXEMPLARS} are the least. ` +
        "Use a longer recording.",
    );
  }
  const inputs = new Float32Array(count * width), frames = new Float32Array(4 * count), ends = new Int32Array(count);
  const x = new Float64Array(count), y = new Float64Array(count);
  let row = 0, index = 0;
  for (const { entity, segments } of data.tracks) {
    for (const segment of segments) {
      const past = new SegmentHistory(segment, data.tickSeconds), reader = readerFor(entity);
      let tick = 0;
      for (const [start, end] of runs[index++]) {
        ends.fill(row + end - start, row, row + end - start);
        for (; tick < end; tick++) {
          SegmentHistory.seek(past, tick);
          reader.observe(past);
          if (tick < start) continue;
          const { values, vx, vy, cos, sin } = reader.read(past);
          inputs.set(values, row * width);
          frames.set([vx, vy, cos, sin], 4 * row);
          x[row] = past.position(0) / length;
          y[row++] = past.position(1) / length;
        }
      }
    }
  }
  const scaling = spreadOf(inputs, width, handed), standardise = standardiser(scaling);
  for (let at = 0; at < inputs.length; at += width) {
    const values = inputs.subarray(at, at + width);
    standardise(values, values);
  }
  return { count, width, inputs, scaling, x, y, frames, ends };
}

/** Gives inputs in standard form: centred, scaled, and with their long tails drawn in to a square root. */
export function standardiser(
  { centre, radius }: Scaling,
): (values: Float32Array | Float64Array, out: Float32Array | Float64Array) => void {
  const centres = Float64Array.from(centre), gains = Float64Array.from(radius, (each) => each > 0 ? 2 / each : 0);
  return (values, out) => {
    for (let i = 0; i < gains.length; i++) {
      const value = (values[i] - centres[i]) * gains[i];
      out[i] = value / Math.sqrt(1 + Math.abs(value));
    }
  };
}

/** For each segment, its runs: the first tick of each, and the tick after its last. */
function drawRuns(data: Dataset, seed: number): [number, number][][] {
  const segments = segmentsOf(data), share = MOST_EXEMPLARS / sampleCount(segments);
  const random = seededRandom(seed, "runs");
  return segments.map(({ length }) =>
    Array.from(
      { length: Math.ceil(length / RUN_TICKS) },
      (_, run): [number, number] => [run * RUN_TICKS, Math.min(length, (run + 1) * RUN_TICKS)],
    ).filter(() => random.uniform() < share)
  );
}

/** The mean and standard deviation of each input. A mirrored input's mean is zero, and rounding error is no spread. */
function spreadOf(inputs: Float32Array, width: number, handed: number): Scaling {
  const count = inputs.length / width, sums = new Float64Array(width), squares = new Float64Array(width);
  for (let at = 0; at < inputs.length; at += width) for (let i = handed; i < width; i++) sums[i] += inputs[at + i];
  const centre = Array.from(sums, (sum) => sum / count + 0);
  for (let at = 0; at < inputs.length; at += width) {
    for (let i = 0; i < width; i++) squares[i] += (inputs[at + i] - centre[i]) ** 2;
  }
  return { centre, radius: Array.from(squares, (sum) => sum / count > 1e-12 ? Math.sqrt(sum / count) : 0) };
}
