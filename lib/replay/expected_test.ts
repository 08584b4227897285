import { fromCSV } from "arquero";
import { assertNear, NO_TEST_DATA, testData } from "../../test/support.ts";
import { deadReckoning, holdOut, hybrid, loadDataset, replay } from "../mod.ts";
import { packagePath } from "../runtime/package.ts";

const expected = fromCSV(Deno.readTextFileSync(packagePath("test/expected/replay.csv")), { parse: { area: Number } });
const mechanisms = { dr0: deadReckoning(0), dr1: deadReckoning(1), dr2: deadReckoning(2), dhsm: hybrid() };

for (const name of ["karts", "nexuiz", "quake3-ctf"]) {
  const bundled = name !== "quake3-ctf";
  Deno.test(
    `${name} gives the packets and errors of an independent replay`,
    { ignore: !bundled && NO_TEST_DATA },
    async () => {
      const all = await loadDataset(bundled ? name : testData("quake3/quake3-ctf.csv.gz"));
      const parts = { "all": all, "held-out": holdOut(all).heldOut };
      const rows = expected.objects().filter((row) => row.dataset === name);
      assertNear(rows.length, { karts: 128, nexuiz: 144, "quake3-ctf": 64 }[name], 0, "rows");
      for (const row of rows) {
        const ours = replay(parts[row.on], {
          mechanisms: [mechanisms[row.mechanism]],
          thresholds: [row.threshold],
          latenciesMs: [row.latency_ms],
          area: row.area || undefined,
        }).object(0);
        const label = JSON.stringify(row);
        assertNear(ours.packets, row.packets, Math.max(2, 0.002 * row.packets), `packets of ${label}`);
        assertNear(ours.mean_error, row.mean_error, 0.005 * row.mean_error, `mean error of ${label}`);
        assertNear(ours.rms_error, row.rms_error, 0.005 * row.rms_error, `rms error of ${label}`);
      }
    },
  );
}
