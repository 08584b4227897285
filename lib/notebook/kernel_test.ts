import assert from "node:assert/strict";
import { Publisher } from "zeromq";
import { inScratch } from "../../test/support.ts";
import { KernelLost, newConnection, withClient, withKernel } from "./kernel.ts";

Deno.test("a large output arrives whole, whenever its cell ends", () =>
  inScratch((folder) =>
    withKernel(folder, AbortSignal.timeout(240_000), async (execute) => {
      for (let waitMs = 0; waitMs < 120; waitMs += 4) {
        const lengths = [];
        await execute(
          `for (const letter of "ab") await Deno.jupyter.display({ "text/plain": letter.repeat(6e6) }, { raw: true });
          await new Promise((done) => setTimeout(done, ${waitMs}));`,
          ({ type, content }) => type === "display_data" && lengths.push(content.data["text/plain"].length),
        );
        assert.deepEqual(lengths, [6e6, 6e6]);
      }
    })
  ));

Deno.test("a damaged message ends the run, and is not passed over", async () => {
  const connection = await newConnection(), kernel = new Publisher({ linger: 0 });
  kernel.bindSync(`tcp://${connection.ip}:${connection.iopub_port}`);
  const sending = setInterval(() => kernel.send(["<IDS|MSG>", "0", "{}", "{}", "{}", "{}"]), 20);
  try {
    await assert.rejects(
      withClient(connection, new Promise(() => {}), () => assert.fail("No cell may run.")),
      (error) => error instanceof KernelLost && /does not match its signature/.test(error.message),
    );
  } finally {
    clearInterval(sending);
    kernel.close();
  }
});
