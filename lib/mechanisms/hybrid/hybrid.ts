import { axisBits, spatialError } from "../../metrics/consistency.ts";
import { checkMechanisms } from "../check.ts";
import { deadReckoning } from "../dead_reckoning.ts";
import type { History, Mechanism, Sender, SenderContext } from "../mechanism.ts";
import { rebuildable } from "../recipe.ts";
import { type SharedLayout, sharedLayout } from "./layout.ts";

/**
 * A dynamic hybrid strategy model: each packet uses the model that erred least since the last one. The first is the
 * default. Unless given, the models are dr1 and dr2.
 */
export function hybrid(models: readonly Mechanism[] = [deadReckoning(1), deadReckoning(2)]): Mechanism {
  const layout = sharedLayout(checkMechanisms(models)), list = models.map(({ name }) => name).join("+");
  const name = list === "dr1+dr2" ? "dhsm" : `dhsm:${list}`;
  const sender = (context: SenderContext): Sender => hybridSender(models, layout, context);
  return rebuildable({ name, ...layout.decoder, sender }, import.meta.url, "hybrid", [models]);
}

function hybridSender(models: readonly Mechanism[], layout: SharedLayout, context: SenderContext): Sender {
  const senders = models.map((model) => model.sender(context)), bits = axisBits(context.axes);
  const packets = models.map((model) => new Float64Array(model.fields.length)), scratch = packets.map((p) => p.slice());
  const sums = new Float64Array(models.length), truth = new Float64Array(3), guess = new Float64Array(3);
  let active = 0, ageTicks = -1, present: History;
  return {
    observe(past) {
      present = past;
      for (const sender of senders) sender.observe?.(past);
      if (ageTicks < 0) return;
      ageTicks++;
      for (let axis = 0; axis < 3; axis++) truth[axis] = past.position(axis);
      models.forEach((model, m) => {
        model.extrapolate(packets[m], ageTicks * context.tickSeconds, guess);
        sums[m] += spatialError(guess, truth, bits);
      });
    },
    encode(past, out) {
      const best = Math.min(...sums), next = sums[active] - best <= 1e-9 * sums[active] ? active : sums.indexOf(best);
      senders[next].encode(past, scratch[next].fill(0));
      layout.wrap(next, scratch[next], out);
    },
    sent(packet) {
      active = packet[0];
      ageTicks = 0;
      sums.fill(0);
      senders.forEach((sender, m) => {
        sender.encode(present, packets[m].fill(0));
        sender.sent?.(packets[m]);
      });
    },
  };
}
