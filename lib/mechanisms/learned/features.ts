import { wrappedAngle } from "../../runtime/numbers.ts";
import type { History } from "../mechanism.ts";
import { type Recall, RECALL_RADIUS, SEQUEL_STEPS } from "./recall.ts";
import { RESTING_SPEED, type Scale } from "./scale.ts";

// Stored banks were trained on exactly these inputs. To change one, add a new set beside them under another name.

/** The steps ago that bound each stretch over which a change of velocity and of yaw is taken. */
const LAGS = [0, 1, 2, 3, 5, 8, 13, 20];
const VIEW_LAGS = [0, 1, 2, 4];
const CLIMB_LAGS = [1, 3, 8];
const MOST_FALLING_STEPS = 20;

const PAIRS = 3 + (LAGS.length - 1) + (VIEW_LAGS.length - 1) + SEQUEL_STEPS.length + 2;
const TURNS = LAGS.length;
const SCALARS = 10 + CLIMB_LAGS.length + 1;

/** How many inputs describe a state. */
export const FEATURE_COUNT: number = 2 * PAIRS + TURNS + SCALARS;

/** The first this many inputs change sign when left and right are swapped. The others stay. */
export const HANDED_COUNT: number = PAIRS + TURNS;

/** A moving entity's velocity, in lengths a step, and its direction of travel. */
export interface Frame {
  readonly vx: number;
  readonly vy: number;
  readonly cos: number;
  readonly sin: number;
  readonly resting: boolean;
}

/** Describes an entity's past in its frame of travel, in lengths and steps. It allocates nothing. */
export class Features implements Frame {
  readonly values: Float64Array = new Float64Array(FEATURE_COUNT);
  vx = 0;
  vy = 0;
  cos = 1;
  sin = 0;
  resting = true;
  private handed = 0;
  private plain = 0;
  private readonly scale: Scale;

  constructor(scale: Scale) {
    this.scale = scale;
  }

  /** Fills `values` and the frame for the present tick. */
  read(past: History, recall: Recall | undefined): void {
    const { length, stepTicks: step, stepSeconds } = this.scale, perStep = stepSeconds / length;
    const vx = this.vx = past.velocity(0) * perStep, vy = this.vy = past.velocity(1) * perStep;
    const speed = Math.sqrt(vx * vx + vy * vy), yaw = past.yawRadians();
    const viewCos = Math.cos(yaw), viewSin = Math.sin(yaw), resting = this.resting = speed < RESTING_SPEED;
    const cos = this.cos = resting ? viewCos : vx / speed, sin = this.sin = resting ? viewSin : vy / speed;
    const x = past.position(0) / length, y = past.position(1) / length, z = past.position(2) / length;
    this.handed = 0;
    this.plain = HANDED_COUNT;

    this.scalar(speed);
    this.scalar(Math.log(speed + 2 * RESTING_SPEED));
    this.pair(viewCos, viewSin, cos, sin);
    // Whether the view lies left or right of the way, without a jump when the entity runs backwards.
    this.values[this.handed++] = Math.sign(viewSin * cos - viewCos * sin) * (1 - viewCos * cos - viewSin * sin);
    this.pair(x - past.position(0, step) / length - vx, y - past.position(1, step) / length - vy, cos, sin);
    this.pair(x - past.position(0, 40 * step) / length, y - past.position(1, 40 * step) / length, cos, sin);
    for (let i = 1, laterX = vx, laterY = vy, laterYaw = yaw; i < LAGS.length; i++) {
      const ago = LAGS[i] * step, thenX = past.velocity(0, ago) * perStep, thenY = past.velocity(1, ago) * perStep;
      const thenYaw = past.yawRadians(ago), turn = laterYaw - thenYaw;
      this.pair(laterX - thenX, laterY - thenY, cos, sin);
      this.values[this.handed++] = wrappedAngle(turn);
      if (i === 1 || i === 3) this.scalar(speed - Math.sqrt(thenX * thenX + thenY * thenY));
      laterX = thenX, laterY = thenY, laterYaw = thenYaw;
    }
    // Seen from the view, a change of velocity shows which keys are held.
    for (let i = 1; i < VIEW_LAGS.length; i++) {
      const later = VIEW_LAGS[i - 1] * step, ago = VIEW_LAGS[i] * step;
      const dx = past.velocity(0, later) - past.velocity(0, ago), dy = past.velocity(1, later) - past.velocity(1, ago);
      this.pair(dx * perStep, dy * perStep, viewCos, viewSin);
    }
    this.readHeight(past, z, perStep);
    this.readPrecedent(recall, x, y, z);
  }

  /** An entity in the air can hardly steer, and the time that it has fallen hints at when it will land. */
  private readHeight(past: History, z: number, perStep: number): void {
    const { length, stepTicks: step } = this.scale, vz = past.velocity(2) * perStep;
    this.scalar(vz);
    this.scalar(+(Math.abs(vz) < RESTING_SPEED));
    for (let i = 0; i < CLIMB_LAGS.length; i++) this.scalar(vz - past.velocity(2, CLIMB_LAGS[i] * step) * perStep);
    let falling = 0;
    for (let later = vz; falling < MOST_FALLING_STEPS; falling++) {
      const then = past.velocity(2, (falling + 1) * step) * perStep;
      if (then - later < 4 * RESTING_SPEED) break;
      later = then;
    }
    this.scalar(falling);
    this.scalar(z - past.position(2, falling * step) / length);
    this.scalar(z - past.position(2, 10 * step) / length);
  }

  /** How the entity left a straight line when it last came this way; zeros if it never did. */
  private readPrecedent(recall: Recall | undefined, x: number, y: number, z: number): void {
    const { vx, vy, cos, sin } = this, then = recall ? recall.precedent(x, y, z, vx, vy) : -1;
    if (!recall || then < 0) {
      this.values.fill(0, this.handed, HANDED_COUNT).fill(0, this.plain);
      return;
    }
    const thenX = recall.at(then, 0), thenY = recall.at(then, 1);
    const thenVx = recall.at(then, 3), thenVy = recall.at(then, 4);
    for (let i = 0; i < SEQUEL_STEPS.length; i++) {
      const k = SEQUEL_STEPS[i];
      this.pair(recall.at(then + k, 0) - thenX - thenVx * k, recall.at(then + k, 1) - thenY - thenVy * k, cos, sin);
    }
    this.pair(thenX - x, thenY - y, cos, sin);
    this.pair(thenVx - vx, thenVy - vy, cos, sin);
    this.scalar(1 - recall.distance / RECALL_RADIUS);
    this.scalar(1 / (1 + recall.distance));
  }

  private scalar(value: number): void {
    this.values[this.plain++] = value;
  }

  /** A vector on the ground, as its parts along a direction and to the left of it. */
  private pair(x: number, y: number, cos: number, sin: number): void {
    this.values[this.plain++] = x * cos + y * sin;
    this.values[this.handed++] = y * cos - x * sin;
  }
}
