import assert from "node:assert/strict";
import { assertNear, listening } from "../../../test/support.ts";
import * as lab from "../../mod.ts";

Deno.test("the decoder's claims are the figures of a life cycle, and refuse a bank that saw the held-out part", async () => {
  const data = await lab.loadDataset("nexuiz"), { training, heldOut } = lab.holdOut(data), quick = { epochs: 2 };
  const bank = await lab.trainBank(training, quick), nr = lab.neuroReckoning(bank);
  const { result: claims } = await listening(() => lab.decoderClaims(data, { bank, threshold: 48 }));
  const bent = await lab.trainDecoder(training, nr, { thresholds: [48] });
  const options = { mechanisms: [{ ...nr, fields: bent.fields }, bent], thresholds: [48], latenciesMs: [250] };
  const [straight, curved] = (await listening(() => lab.lifeCycle(heldOut, options))).result.objects();
  assertNear(claims.get("value", 0), curved.efficiency - straight.efficiency, 1e-9);
  assertNear(claims.get("value", 1), 100 * (1 - curved.packets / straight.packets), 1e-9);
  await assert.rejects(lab.decoderClaims(data, { bank: await lab.trainBank(data, quick) }), /cannot test claims there/);
});
