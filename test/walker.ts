import { seededRandom } from "../lib/runtime/random.ts";
import type { Dataset } from "../lib/tracks/dataset.ts";
import { pathDataset } from "./support.ts";

/**
 * The walker whose exact bits are in expected/walker.csv: x in 0..455 between reflecting walls, and a velocity in −3..3
 * cells a tick that changes by one in four ticks of ten. The velocity is recorded.
 */
export function walker(length: number, seed: number): Dataset {
  const random = seededRandom(seed, "walker"), xs: number[] = [], vs: number[] = [];
  for (let tick = 0, x = random.integer(456), v = 0; tick < length; tick++) {
    xs.push(x);
    vs.push(v);
    x += v;
    if (x < 0 || x > 455) [x, v] = [x < 0 ? -x - 1 : 911 - x, -v];
    const draw = random.uniform();
    v = Math.max(-3, Math.min(3, v + (draw < 0.2 ? -1 : draw < 0.8 ? 0 : 1)));
  }
  return pathDataset(length, (_, tick) => [xs[tick], 0], { velocity: (_, tick) => [20 * vs[tick], 0] });
}
