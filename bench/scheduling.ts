import assert from "node:assert/strict";
import process from "node:process";
import { circles, loadDataset, type Policy, schedule, type ScheduleOptions, type Table } from "../lib/mod.ts";
import { PAPER_POLICIES, policyByName } from "../lib/scheduling/policies.ts";
import { bestOf, cPeer, cpuSeconds, report, skip } from "./harness.ts";

const peer = cPeer("scheduling/circles.c");
for (const policy of PAPER_POLICIES) {
  const name = `${policy} at the paper's full size / the same in C, time`;
  if (!peer) {
    skip(name, "no C compiler");
    continue;
  }
  let result: Table;
  const ours = await cpuSeconds(() => result = schedule(circles(), { policies: [policy] }));
  const [theirs, total] = peer(policy, 10_000, 150, 720).split(" ").map(Number);
  // The two draw different worlds, whose totals differ by a few percent.
  assert.ok(Math.abs(result!.get("total", 0) / total - 1) < 0.05);
  report({ name, value: ours / theirs, atMost: 2, detail: `${ours.toFixed(1)} s and ${theirs.toFixed(1)} s` });
}

const timed = (entities: number) => (): Promise<number> =>
  cpuSeconds(() => schedule(circles(), { entities, policies: ["total-ts"], durationSeconds: 20 }));
const inC = (entities: number) => (): number =>
  peer ? Number(peer("total-ts", entities, 0.015 * entities, 20).split(" ")[0]) : NaN;
const [larger, smaller, largerC, smallerC] = await bestOf(2, timed(100_000), timed(10_000), inC(100_000), inC(10_000));
// The larger world outgrows the processor's cache, in C too.
const growthInC = peer ? `; C's ratio is ${(largerC / smallerC).toFixed(1)}` : "";
report({
  name: "total-ts, 100,000 / 10,000 entities, time",
  value: larger / smaller,
  atMost: 12,
  detail: `${larger.toFixed(2)} s and ${smaller.toFixed(2)} s for 20 simulated seconds${growthInC}`,
});

/** The bytes in use after a tenth of a run and at its end, read from inside a policy. */
function memoryDuring(world: Parameters<typeof schedule>[0], frames: number, options: ScheduleOptions): number[] {
  const inner = policyByName("total-ts"), bytes: number[] = [];
  let frame = 0;
  const policy: Policy = {
    ...inner,
    prioritize(forecast, priority): void {
      inner.prioritize(forecast, priority);
      if (++frame !== frames / 10 && frame !== frames) return;
      (globalThis as { gc?: () => void }).gc!();
      const { heapUsed, external } = process.memoryUsage();
      bytes.push(heapUsed + external);
    },
  };
  schedule(world, { ...options, policies: [policy], rows: "distribution", warmUpSeconds: 0, jitterShare: 0.5 });
  return bytes;
}

const karts = await loadDataset("karts"), churn = { relevantSeconds: 20, irrelevantSeconds: 5 };
for (
  const [name, [early, late]] of Object.entries({
    circles: memoryDuring(circles(), 144_000, { entities: 400, durationSeconds: 3600, ...churn }),
    karts: memoryDuring(karts, 72_000, { entities: 100, durationSeconds: 3600, ...churn }),
  })
) {
  const detail = `${(late / 1e6).toFixed(1)} MB and ${(early / 1e6).toFixed(1)} MB`;
  report({
    name: `scheduling on ${name}, after 60 / 6 simulated minutes, memory`,
    value: late / early,
    atMost: 1.05,
    detail,
  });
}
