import type { Exemplars } from "./exemplars.ts";

/** The steps ahead that a packet's life is followed for. */
const HORIZON_STEPS = 40;
/** A packet this unlikely to be alive is followed no further. */
const LEAST_CHANCE = 0.003;
/** A bend grows as a parabola at first, and turns straight after about this many steps. */
const BEND_STEPS = 8;

/** How far a unit of bend has moved a path after some steps. */
export function bendAfter(steps: number): number {
  return steps * steps / (Math.abs(steps) + BEND_STEPS);
}

/**
 * The objective: log(1 + E), where E is the number of steps that a packet is expected to survive. With eₖ its error
 * after k steps and δ the threshold, it outlives step k with the chance pₖ = σ(β (1 − eₖ / δ)), so E = Σₖ p₁ ⋯ pₖ. As
 * the sharpness β grows, E becomes the true lifetime.
 */
export class Survival {
  /** Added to the packet, in its frame: a velocity along and to the left, then a bend along and to the left. */
  readonly correction: Float64Array = new Float64Array(4);
  /** The objective's slope at each of those. */
  readonly slope: Float64Array = new Float64Array(4);
  /** The row at which the next packet would really be sent, or −1 past the end of the run. */
  next = -1;
  private readonly alive = new Float64Array(HORIZON_STEPS + 1);
  private readonly pullX = new Float64Array(HORIZON_STEPS + 1);
  private readonly pullY = new Float64Array(HORIZON_STEPS + 1);
  private readonly bends = Float64Array.from({ length: HORIZON_STEPS + 1 }, (_, steps) => bendAfter(steps));
  private readonly exemplars: Pick<Exemplars, "x" | "y" | "frames" | "ends">;
  private readonly stepTicks: number;

  constructor(exemplars: Pick<Exemplars, "x" | "y" | "frames" | "ends">, stepTicks: number) {
    this.exemplars = exemplars;
    this.stepTicks = stepTicks;
  }

  /** Gives E for a packet sent at `row` with the `correction`, and fills `slope` and `next`. */
  expected(row: number, threshold: number, sharpness: number): number {
    const { exemplars: { x, y, frames, ends }, correction, alive, pullX, pullY, bends, slope, stepTicks } = this;
    const cos = frames[4 * row + 2], sin = frames[4 * row + 3], steepness = sharpness / threshold;
    const vx = frames[4 * row] + correction[0] * cos - correction[1] * sin;
    const vy = frames[4 * row + 1] + correction[0] * sin + correction[1] * cos;
    const bendX = correction[2] * cos - correction[3] * sin, bendY = correction[2] * sin + correction[3] * cos;
    let chance = 1, expected = 0, next = -1, k = 1, later = row + stepTicks;
    for (; k <= HORIZON_STEPS && later < ends[row] && chance > LEAST_CHANCE; k++, later += stepTicks) {
      const errorX = x[row] + vx * k + bendX * bends[k] - x[later];
      const errorY = y[row] + vy * k + bendY * bends[k] - y[later];
      const error = Math.sqrt(errorX * errorX + errorY * errorY) + 1e-12;
      const outlives = 1 / (1 + Math.exp(steepness * (error - threshold))), pull = (outlives - 1) * steepness / error;
      if (next < 0 && error > threshold) next = later;
      expected += alive[k] = chance *= outlives;
      pullX[k] = pull * errorX;
      pullY[k] = pull * errorY;
    }
    this.next = next >= 0 ? next : later < ends[row] ? later : -1;
    let tail = 0, atVx = 0, atVy = 0, atBendX = 0, atBendY = 0;
    while (--k > 0) {
      // The chance of step k is a factor of every later term.
      tail += alive[k] / (1 + expected);
      atVx += tail * pullX[k] * k, atVy += tail * pullY[k] * k;
      atBendX += tail * pullX[k] * bends[k], atBendY += tail * pullY[k] * bends[k];
    }
    slope[0] = atVx * cos + atVy * sin, slope[1] = atVy * cos - atVx * sin;
    slope[2] = atBendX * cos + atBendY * sin, slope[3] = atBendY * cos - atBendX * sin;
    return expected;
  }
}
