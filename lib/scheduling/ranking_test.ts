import assert from "node:assert/strict";
import { seededRandom } from "../runtime/random.ts";
import { Ranking } from "./ranking.ts";

Deno.test("the ranking chooses what a full sort does, through ties, jumps and infinities", () => {
  const random = seededRandom(1), count = 80;
  const priority = new Float64Array(count), tieBreak = new Float64Array(count), eligible = new Uint8Array(count);
  const ranking = new Ranking(priority, tieBreak, eligible);
  for (let frame = 0, turn = 0; frame < 2000; frame++) {
    const scale = 10 ** random.integer(3), wanted = random.integer(count + 5);
    for (let i = 0; i < count; i++) {
      priority[i] = [Infinity, -Infinity][random.integer(30)] ?? Math.round(scale * random.normal());
      tieBreak[i] = random.integer(2);
      eligible[i] = +(random.uniform() < 0.9);
    }
    const wait = (i) => (i - turn + count) % count;
    const expected = [...priority.keys()].filter((i) => eligible[i])
      .sort((a, b) => priority[b] - priority[a] || tieBreak[b] - tieBreak[a] || wait(a) - wait(b))
      .slice(0, wanted).sort((a, b) => a - b);
    assert.deepEqual([...ranking.order.subarray(0, ranking.choose(wanted))], expected);
    turn = (turn + expected.length) % count;
  }
});
