import { checkList, checkNumber, checkOptionNames, checkSeed } from "../runtime/checks.ts";
import { type Random, seededRandom } from "../runtime/random.ts";
import type { Dataset, Track } from "../tracks/dataset.ts";
import { makeDataset } from "../tracks/inspect.ts";
import { makeSegment, type Segment } from "../tracks/segment.ts";
import { botMind, humanMind, type Mind } from "./arena_players.ts";
import { type Body, fire, fly, MOST_RESPAWN_SECONDS, move, type Shot, spawn, TICK_SECONDS } from "./arena_world.ts";

/** Who plays in the arena, and how much. */
export interface ArenaOptions {
  /** One player for each, from 0 (a novice) to 1; [0.9, 0.55, 0.15, 0.8] unless given, in the paper's order. */
  readonly skills?: readonly number[];
  /** Matches for each player; 12 unless given. */
  readonly matches?: number;
  /** 1 unless given. */
  readonly seed?: number;
}

const SCORE_LIMIT = 10;
const MOST_MATCH_TICKS = 600 / TICK_SECONDS;
const EXTRAS = ["forward", "strafe", "health", "opponent_x", "opponent_y"];

/**
 * Simulates the experiment of McCoy et al. 2007: each player (`p1`, `p2`, …) fights a bot on open ground, in matches to
 * ten kills, at 20 Hz. A match is a session and a life is a segment. The bot is not a track. Besides position, velocity
 * and yaw, a sample has the keys `forward` and `strafe` (−1, 0 or 1), `health`, `opponent_x` and `opponent_y`. The
 * players are models, so what holds here is no evidence about people.
 *
 * ```ts
 * import { inspect, simulateArena } from "reckonlab";
 *
 * inspect(simulateArena({ matches: 2, seed: 7 })).print();
 * ```
 */
export function simulateArena(options: ArenaOptions = {}): Dataset {
  checkOptionNames("simulateArena", options, ["skills", "matches", "seed"]);
  const skills = checkList("skills", options.skills ?? [0.9, 0.55, 0.15, 0.8])
    .map((skill) => checkNumber("A player's skill", skill, { least: 0, most: 1 }));
  const matches = checkNumber("The number of matches", options.matches ?? 12, { least: 1, whole: true });
  const seed = checkSeed(options.seed);
  const tracks = skills.flatMap((skill, player) =>
    Array.from({ length: matches }, (_, match): Track => {
      const segments = playMatch(skill, seededRandom(seed, "arena", player, match));
      const rows = segments.reduce((sum, { length }) => sum + length, 0);
      return { entity: `p${player + 1}`, session: `${match + 1}`, rows, segments };
    })
  );
  return makeDataset({
    name: "arena",
    tickSeconds: TICK_SECONDS,
    tracks,
    simulated: true,
    unit: "world units",
    thresholds: [0.5, 1, 2, 4],
    notes: [`Simulated from seed ${seed}: the players are models, not people.`],
  });
}

interface Fighter {
  readonly body: Body;
  mind: Mind;
  readonly newMind: () => Mind;
  deaths: number;
  /** Ticks until it respawns; 0 while it lives. */
  waitTicks: number;
}

/** The player's lives in one match. */
function playMatch(skill: number, random: Random): Segment[] {
  const first = random.integer(8), starts = [first, (first + 1 + random.integer(7)) % 8];
  const fighters = [(): Mind => humanMind(skill, random), (): Mind => botMind(random)]
    .map((newMind, side): Fighter => ({
      body: spawn(starts[side]),
      mind: newMind(),
      newMind,
      deaths: 0,
      waitTicks: 0,
    }));
  const [player, bot] = fighters, lives: number[][][] = [[]];
  let shots: Shot[] = [];
  for (let tick = 0; tick < MOST_MATCH_TICKS && Math.max(player.deaths, bot.deaths) < SCORE_LIMIT; tick++) {
    for (const fighter of fighters) {
      if (fighter.waitTicks > 0) {
        if (--fighter.waitTicks > 0) continue;
        Object.assign(fighter.body, spawn(random.integer(8)));
        fighter.mind = fighter.newMind();
        if (fighter === player) lives.push([]);
      }
      const { body } = fighter, opponent = (fighter === player ? bot : player).body;
      const controls = fighter.mind(body, opponent);
      move(body, controls);
      const shot = fire(body, controls);
      if (shot) shots.push(shot);
      if (fighter === bot) continue;
      const { x, y, vx, vy, yawRadians, health } = body, { forward, strafe } = controls;
      lives.at(-1)!.push([tick, x, y, vx, vy, yawRadians, forward, strafe, health, opponent.x, opponent.y]);
    }
    shots = shots.filter((shot) => fly(shot, (shot.owner === player.body ? bot : player).body));
    for (const fighter of fighters.filter(({ body, waitTicks }) => body.health <= 0 && waitTicks === 0)) {
      fighter.deaths++;
      fighter.waitTicks = Math.ceil((0.5 + 0.5 * random.uniform()) * MOST_RESPAWN_SECONDS / TICK_SECONDS);
    }
  }
  return lives.map(toSegment);
}

function toSegment(life: readonly number[][]): Segment {
  const [ticks, x, y, vx, vy, yawRadians, ...others] = life[0].map((_, column) =>
    Float64Array.from(life.map((sample) => sample[column]))
  );
  const extras = Object.fromEntries(EXTRAS.map((name, index) => [name, others[index]]));
  const startSeconds = Number((ticks[0] * TICK_SECONDS).toFixed(2));
  return makeSegment({ startSeconds, position: [x, y], velocity: [vx, vy], yawRadians, extras }, TICK_SECONDS);
}
