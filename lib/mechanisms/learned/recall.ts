import type { History } from "../mechanism.ts";
import type { Scale } from "./scale.ts";

/** How many steps after a precedent its sequel is read. */
export const SEQUEL_STEPS: readonly number[] = [3, 6, 11, 18, 28];

/** States further apart than this, in lengths, are no precedent for one another. */
export const RECALL_RADIUS = 12;

/** A difference in velocity counts as the distance that it makes in this many steps. */
const LEAD_STEPS = 6;
/** A state that is slower than this, in lengths a step, is on no route. */
const LEAST_SPEED = 0.05;
const MOST_STEPS = 4096;
const WIDTH = 5;

/**
 * An entity's own route so far, a state a step, in lengths and steps. It finds when the entity was last in much the
 * present state, such as a lap ago, so that the sender can see what it did next. It forgets all but the latest steps.
 */
export class Recall {
  /** How far the latest precedent lay from the state that it was found for. */
  distance = 0;
  /** x, y, z, vx and vy of each step, in a ring. */
  private states: Float64Array = new Float64Array(WIDTH * 256);
  private count = 0;
  private topSpeed = 0;
  private readonly scale: Scale;

  constructor(scale: Scale) {
    this.scale = scale;
  }

  /** To be called at every tick. */
  observe(past: History): void {
    const { length, stepTicks, stepSeconds } = this.scale;
    if (past.tick % stepTicks !== 0) return;
    const at = WIDTH * (this.count++ % MOST_STEPS);
    if (at === this.states.length) {
      const larger = new Float64Array(2 * at);
      larger.set(this.states);
      this.states = larger;
    }
    const { states } = this;
    for (let axis = 0; axis < 3; axis++) states[at + axis] = past.position(axis) / length;
    const vx = states[at + 3] = past.velocity(0) * stepSeconds / length;
    const vy = states[at + 4] = past.velocity(1) * stepSeconds / length;
    this.topSpeed = Math.max(this.topSpeed, Math.sqrt(vx * vx + vy * vy));
  }

  /** One number of a remembered state: x, y, z, vx or vy, from 0. */
  at(step: number, number: number): number {
    return this.states[WIDTH * (step % MOST_STEPS) + number];
  }

  /** The step whose state was nearest to this one and whose sequel is already past, or −1. */
  precedent(x: number, y: number, z: number, vx: number, vy: number): number {
    if (vx * vx + vy * vy < LEAST_SPEED ** 2) return -1;
    const { states } = this, oldest = Math.max(0, this.count - MOST_STEPS);
    const pace = 1 / Math.max(LEAST_SPEED, this.topSpeed);
    let best = -1, least = RECALL_RADIUS;
    for (let step = this.count - 1 - SEQUEL_STEPS[SEQUEL_STEPS.length - 1]; step >= oldest;) {
      const at = WIDTH * (step % MOST_STEPS), ground = (states[at] - x) ** 2 + (states[at + 1] - y) ** 2;
      const square = ground + (states[at + 2] - z) ** 2 +
        LEAD_STEPS ** 2 * ((states[at + 3] - vx) ** 2 + (states[at + 4] - vy) ** 2);
      if (square < least * least) best = step, least = Math.sqrt(square);
      // Even at its top speed, the route needs this many steps to come near enough.
      step -= 1 + Math.min(MOST_STEPS, Math.max(0, (Math.sqrt(ground) - least) * pace)) | 0;
    }
    this.distance = least;
    return best;
  }
}
