import { wrappedAngle } from "../runtime/numbers.ts";
import type { Random } from "../runtime/random.ts";
import { ARENA_RADIUS, type Body, type Controls, SHOT_SPEED, TICK_SECONDS } from "./arena_world.ts";

/** Decides one life's controls, tick by tick. */
export type Mind = (self: Body, opponent: Body) => Controls;

const FIRING_RANGE = 45;

/** Where to face to hit an opponent who keeps `lead` of their present velocity until the shot lands. */
function sight(self: Body, opponent: Body, lead: number): { error: number; range: number } {
  const seconds = lead * Math.hypot(opponent.x - self.x, opponent.y - self.y) / SHOT_SPEED;
  const dx = opponent.x + opponent.vx * seconds - self.x, dy = opponent.y + opponent.vy * seconds - self.y;
  return { error: wrappedAngle(Math.atan2(dy, dx) - self.yawRadians), range: Math.hypot(dx, dy) };
}

/** The scripted opponent: it takes the shortest path to the player, halts when close, and fires as it goes. */
export function botMind(random: Random): Mind {
  return (self, player) => {
    if (player.health <= 0) return { forward: 0, strafe: 0, turnRadians: 0 };
    const { error, range } = sight(self, player, 0.3), most = 4 * TICK_SECONDS;
    const ready = range < FIRING_RANGE && Math.abs(error) < 0.2;
    return {
      forward: range > 12 ? 1 : 0,
      strafe: 0,
      turnRadians: Math.max(-most, Math.min(most, error + 0.08 * random.normal())),
      fireRange: ready ? range * (1 + 0.15 * random.normal()) : undefined,
    };
  };
}

/**
 * A person at a keyboard and a mouse, with a skill from 0 to 1. They see the opponent after a reaction time, swing the
 * mouse after it with a hand that lags and trembles, and hold each choice of keys for a while. With skill, they react
 * sooner, lead their shots, strafe more, and change keys more often.
 */
export function humanMind(skill: number, random: Random): Mind {
  const bySkill = (novice: number, expert: number): number => novice + skill * (expert - novice);
  const reactionTicks = Math.round(bySkill(0.4, 0.2) / TICK_SECONDS), seen: Body[] = [];
  const preferredRange = bySkill(26, 18) * (1 + 0.15 * random.normal());
  let forward = 0, strafe = 0, forwardTicks = reactionTicks, strafeTicks = reactionTicks, turnRate = 0, tremor = 0;
  const heldTicks = (medianSeconds: number): number =>
    Math.ceil(medianSeconds * Math.exp(0.5 * random.normal()) / TICK_SECONDS);
  return (self, opponent) => {
    if (seen.push({ ...opponent }) > reactionTicks + 1) seen.shift();
    const known = seen[0], hunting = known.health > 0, lateSeconds = (seen.length - 1) * TICK_SECONDS;
    const expected = { ...known, x: known.x + known.vx * lateSeconds, y: known.y + known.vy * lateSeconds };
    // With no one to fight, they head for the middle.
    const { error, range } = sight(
      self,
      hunting ? expected : { ...known, x: 0, y: 0, vx: 0, vy: 0 },
      bySkill(0.2, 0.9),
    );
    const fighting = hunting && range < FIRING_RANGE;

    tremor = 0.85 * tremor + bySkill(0.06, 0.025) * random.normal();
    const fastest = bySkill(3, 7), wanted = Math.max(-fastest, Math.min(fastest, bySkill(3.5, 7) * (error + tremor)));
    turnRate += 0.45 * (wanted - turnRate);

    const cornered = Math.hypot(self.x, self.y) > 0.85 * ARENA_RADIUS;
    const toMiddle = Math.atan2(-self.y, -self.x) - self.yawRadians;
    if (--forwardTicks <= 0) {
      const gap = range - (fighting ? preferredRange * (self.health < 40 ? 1.4 : 1) : 0) + 5 * random.normal();
      forward = gap > 5 ? 1 : gap < -5 ? -1 : 0;
      if (cornered && forward * Math.cos(toMiddle) < 0) forward = 0;
      forwardTicks = heldTicks(bySkill(0.8, 0.5));
    }
    if (--strafeTicks <= 0) {
      const strafing = random.uniform() < (fighting ? bySkill(0.45, 0.95) : bySkill(0.1, 0.3));
      const side = strafe === 0 ? 2 * random.integer(2) - 1 : random.uniform() < 0.55 ? -strafe : strafe;
      strafe = cornered ? Math.sign(Math.sin(toMiddle)) : strafing ? side : 0;
      strafeTicks = heldTicks(bySkill(1.3, 0.8));
    }
    const ready = fighting && Math.abs(error) < 0.3;
    const fireRange = ready ? range * (1 + bySkill(0.2, 0.08) * random.normal()) : undefined;
    return { forward, strafe, turnRadians: turnRate * TICK_SECONDS, fireRange };
  };
}
