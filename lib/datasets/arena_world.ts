// The rules of the arena, after section 4.1 of McCoy et al. 2007. The paper gives the rate, the top speed, the height
// and the longest wait to respawn. The other figures are ours, and typical of a shooter of its time.

import { wrappedAngle } from "../runtime/numbers.ts";

export const TICK_SECONDS = 0.05;
export const MOST_RESPAWN_SECONDS = 2;
/** The ground is a disc. */
export const ARENA_RADIUS = 70;
export const SHOT_SPEED = 45;

const HEIGHT = 2.3;
const BODY_RADIUS = 0.8;
const TOP_SPEED = 15;
const TOP_SPEED_NOT_FORWARD = 13;
const ACCELERATION = 48;
const GRAVITY = 9.8;
const MUZZLE_HEIGHT = 1.8;
const RELOAD_TICKS = 20;
const BLAST_RADIUS = 5;
const BLAST_DAMAGE = 25;
const BLAST_SPEED = 6;

/** A player or the bot. */
export interface Body {
  x: number;
  y: number;
  vx: number;
  vy: number;
  yawRadians: number;
  health: number;
  reloadTicks: number;
}

/** One tick's input. A key pair is 1 (forward, left), −1 (back, right) or 0. */
export interface Controls {
  readonly forward: number;
  readonly strafe: number;
  readonly turnRadians: number;
  /** How far away the shot should land, if the trigger is down. */
  readonly fireRange?: number;
}

/** A projectile in flight. */
export interface Shot {
  x: number;
  y: number;
  z: number;
  readonly vx: number;
  readonly vy: number;
  vz: number;
  readonly owner: Body;
}

/** State is kept to four decimals, so that the last bit of an engine's sine cannot grow into another match. */
const kept = (value: number): number => Math.round(value * 1e4) / 1e4 + 0;

/** A body at rest on one of eight spawn points, facing the middle. */
export function spawn(point: number): Body {
  const angle = point * Math.PI / 4, radius = point % 2 === 0 ? 45 : 30;
  const x = kept(radius * Math.cos(angle)), y = kept(radius * Math.sin(angle));
  return { x, y, vx: 0, vy: 0, yawRadians: kept(wrappedAngle(angle + Math.PI)), health: 100, reloadTicks: 0 };
}

/** One tick of movement: the velocity nears the one that the keys ask for, no faster than the legs allow. */
export function move(body: Body, { forward, strafe, turnRadians }: Controls): void {
  body.yawRadians = kept(wrappedAngle(body.yawRadians + turnRadians));
  const cos = Math.cos(body.yawRadians), sin = Math.sin(body.yawRadians);
  const speed = (forward > 0 ? TOP_SPEED : TOP_SPEED_NOT_FORWARD) / (Math.hypot(forward, strafe) || 1);
  const dx = speed * (forward * cos - strafe * sin) - body.vx, dy = speed * (forward * sin + strafe * cos) - body.vy;
  const share = Math.min(1, ACCELERATION * TICK_SECONDS / Math.hypot(dx, dy));
  let vx = body.vx + share * dx, vy = body.vy + share * dy;
  const radius = Math.hypot(body.x, body.y), outwards = (vx * body.x + vy * body.y) / radius;
  if (radius >= ARENA_RADIUS && outwards > 0) {
    vx -= outwards * body.x / radius;
    vy -= outwards * body.y / radius;
  }
  const limit = Math.min(1, TOP_SPEED / Math.hypot(vx, vy));
  body.vx = kept(vx * limit);
  body.vy = kept(vy * limit);
  body.x = kept(body.x + body.vx * TICK_SECONDS);
  body.y = kept(body.y + body.vy * TICK_SECONDS);
}

/** The shot that a body fires this tick, if any: along its yaw, and lobbed to land at the range it asks for. */
export function fire(body: Body, { fireRange }: Controls): Shot | undefined {
  if (body.reloadTicks-- > 0 || fireRange === undefined) return undefined;
  body.reloadTicks = RELOAD_TICKS;
  const seconds = Math.max(fireRange, BLAST_RADIUS) / SHOT_SPEED, { x, y, yawRadians } = body;
  const vx = kept(SHOT_SPEED * Math.cos(yawRadians)), vy = kept(SHOT_SPEED * Math.sin(yawRadians));
  return { x, y, z: MUZZLE_HEIGHT, vx, vy, vz: kept(GRAVITY * seconds / 2 - MUZZLE_HEIGHT / seconds), owner: body };
}

/** One tick of flight. On meeting the ground or its target, a shot hurts and pushes it, and gives false. */
export function fly(shot: Shot, target: Body): boolean {
  const steps = 3, seconds = TICK_SECONDS / steps;
  for (let step = 0; step < steps; step++) {
    shot.x += shot.vx * seconds;
    shot.y += shot.vy * seconds;
    shot.z += (shot.vz -= GRAVITY * seconds) * seconds;
    const dx = target.x - shot.x, dy = target.y - shot.y, distance = Math.sqrt(dx * dx + dy * dy);
    if (shot.z > 0 && (distance > BODY_RADIUS || shot.z > HEIGHT)) continue;
    const strength = Math.max(0, 1 - distance / BLAST_RADIUS), push = BLAST_SPEED * strength / (distance || 1);
    target.health -= Math.round(BLAST_DAMAGE * strength);
    target.vx += push * dx;
    target.vy += push * dy;
    return false;
  }
  return true;
}
