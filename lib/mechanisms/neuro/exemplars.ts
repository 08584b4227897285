import type { Split } from "../../learning/fit.ts";
import { type Exemplars, parameterCount } from "../../learning/perceptron.ts";
import { fitScaling, type Scaling, standardise } from "../../learning/scaling.ts";
import { InputError, quote } from "../../runtime/errors.ts";
import { counted } from "../../runtime/numbers.ts";
import type { Random } from "../../runtime/random.ts";
import { warn } from "../../runtime/reporter.ts";
import type { Segment } from "../../tracks/segment.ts";
import { SegmentHistory } from "../history.ts";
import type { FeatureExtractor } from "./features.ts";
import { type BankSettings, shapeOf } from "./settings.ts";

/** What one set of networks learns from. */
export interface Source {
  /** As messages name it. */
  readonly name: string;
  readonly segments: readonly Segment[];
  readonly tickSeconds: number;
}

/** The exemplars of one set of networks. Every horizon has the same ticks, and so the same inputs. */
export interface BankExemplars {
  readonly inputScaling: Scaling;
  /** Standardised inputs, with the change in velocity over `horizon` ticks as the target. */
  at(horizon: number): Record<Split, Exemplars>;
}

/** A tick with a whole history before it and a whole horizon after it, inside one segment. */
interface Moment {
  readonly segment: Segment;
  readonly tick: number;
}

/** Draws exemplars at random, splits them, and standardises their inputs by the training split alone. */
export function drawExemplars(
  source: Source,
  settings: BankSettings,
  extractor: FeatureExtractor,
  random: Random,
): BankExemplars {
  const moments = drawMoments(source.segments, settings, random), { dimensions } = settings;
  checkEnough(source.name, moments.length, settings);
  const [validation, test] = settings.split.slice(1).map((share) => Math.max(1, Math.round(share * moments.length)));
  const cuts = [0, moments.length - validation - test, moments.length - test, moments.length];
  const raw = extractAll(moments, extractor, source), { size } = extractor;
  const inputScaling = fitScaling(raw.subarray(0, cuts[1] * size), size);
  // Engines differ in the last bit of a cosine, and training would magnify that, so inputs are kept to single precision.
  const scaled = standardise(raw, inputScaling).map(Math.fround);
  const inputs = [0, 1, 2].map((i) => scaled.slice(cuts[i] * size, cuts[i + 1] * size));
  const noise = roundingError(moments, source.tickSeconds);
  const change = ({ segment: { velocity }, tick }: Moment, axis: number, horizon: number): number => {
    const difference = velocity[axis][tick + horizon] - velocity[axis][tick];
    return Math.abs(difference) > noise ? difference : 0;
  };
  if (moments.every((moment) => [0, 1, dimensions - 1].every((axis) => change(moment, axis, 1) === 0))) {
    warn(`The velocity in ${source.name} never changes, so there is nothing to learn, and nr will act as dr1.`);
  }
  const part = (index: number, horizon: number): Exemplars => {
    const count = cuts[index + 1] - cuts[index], targets = new Float64Array(count * dimensions);
    for (let row = 0; row < count; row++) {
      for (let axis = 0; axis < dimensions; axis++) {
        targets[row * dimensions + axis] = change(moments[cuts[index] + row], axis, horizon);
      }
    }
    return { count, inputs: inputs[index], targets };
  };
  return { inputScaling, at: (q) => ({ training: part(0, q), validation: part(1, q), test: part(2, q) }) };
}

/** Reservoir sampling, so that memory does not grow with the recording. */
function drawMoments(segments: readonly Segment[], settings: BankSettings, random: Random): Moment[] {
  const moments: Moment[] = [];
  let seen = 0;
  for (const segment of segments) {
    for (let tick = settings.history; tick + settings.horizon < segment.length; tick++) {
      const slot = ++seen <= settings.exemplars ? seen - 1 : random.integer(seen);
      if (slot < settings.exemplars) moments[slot] = { segment, tick };
    }
  }
  return random.shuffle(moments);
}

/** How far a velocity that was derived from these positions can stray by rounding alone. */
function roundingError(moments: readonly Moment[], tickSeconds: number): number {
  let farthest = 0;
  for (const { segment: { position }, tick } of moments) {
    for (const column of position) farthest = Math.max(farthest, Math.abs(column[tick]));
  }
  return 16 * Number.EPSILON * farthest / tickSeconds;
}

/** Least squares needs a residual for each parameter, and wants several. */
function checkEnough(name: string, count: number, settings: BankSettings): void {
  const parameters = parameterCount(shapeOf(settings)), { split, dimensions, history, horizon } = settings;
  const least = Math.ceil((parameters / dimensions + 2) / split[0]);
  const found = `${name} gives ${counted(count, "exemplar")}`;
  if (count < least) {
    const otherwise = settings.perEntity ? "one bank for all entities" : "a mechanism that needs no training";
    const remedy = count === settings.exemplars
      ? "Allow more exemplars, or use fewer hidden units"
      : `Each takes ${history + horizon + 1} ticks in a row. Use a longer recording, or ${otherwise}`;
    throw new InputError(`${found}, too few to train on: neuro-reckoning needs at least ${least}. ${remedy}.`);
  }
  if (count < 5 * least) warn(`${found} for networks of ${parameters} parameters each. Expect them to overfit.`);
}

function extractAll(moments: readonly Moment[], extractor: FeatureExtractor, source: Source): Float64Array {
  const rows = new Float64Array(moments.length * extractor.size), row = new Float64Array(extractor.size);
  for (const [index, { segment, tick }] of moments.entries()) {
    const past = new SegmentHistory(segment, source.tickSeconds);
    SegmentHistory.seek(past, tick);
    extractor.extract(past, row.fill(NaN));
    const bad = row.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) {
      throw new InputError(
        `The feature extractor ${quote(extractor.name)} left out[${bad}] as ${row[bad]} in ${source.name}. ` +
          `Fill all ${extractor.size} inputs with finite numbers.`,
      );
    }
    rows.set(row, index * extractor.size);
  }
  return rows;
}
