import { axisBits, spatialError } from "../../metrics/consistency.ts";
import { InputError, messageOf, quote } from "../../runtime/errors.ts";
import type { History, Mechanism, Packet, Sender, SenderContext } from "../mechanism.ts";
import type { SharedLayout } from "./layout.ts";
import type { Scorer } from "./score.ts";
import type { Transition } from "./transition.ts";

/** A DHSM, ⟨M, m₀, ρ, H⟩ (equation 12), with the layout of its packets. */
export interface Strategy {
  readonly models: readonly Mechanism[];
  readonly initial: number;
  readonly scorer: (tickSeconds: number) => Scorer;
  readonly transition: Transition;
  readonly layout: SharedLayout;
}

/** The local host's algorithm of the DHSM paper's section IV e. The trigger, its step 2d, is the transmitter's. */
export function hybridSender(
  { models, initial, scorer, transition, layout }: Strategy,
  context: SenderContext,
): Sender {
  const { tickSeconds } = context, bits = axisBits(context.axes);
  const senders = models.map((model) => model.sender(context)), scorers = models.map(() => scorer(tickSeconds));
  const packets = models.map((model) => new Float64Array(model.fields.length)),
    drafts = packets.map((own) => own.slice());
  const scores = new Float64Array(models.length), truth = new Float64Array(3), guess = new Float64Array(3);
  let active = initial, previous = -1, ageTicks = -1, present: History;

  const errorOf = (model: number): number => {
    guess[0] = guess[1] = guess[2] = NaN;
    models[model].extrapolate(packets[model], ageTicks * tickSeconds, guess);
    const error = spatialError(guess, truth, bits);
    if (error < Infinity) return error;
    throw new InputError(`the position that it extrapolates is ${guess.join(", ")}. Look for a division by zero.`);
  };
  const failureOf = (model: number, error: unknown): InputError =>
    new InputError(`in its model ${quote(models[model].name)}, ${messageOf(error)}`, { cause: error });
  const encodeBy = (model: number, past: History, own: Packet): Packet => {
    try {
      senders[model].encode(past, own.fill(0));
      return own;
    } catch (error) {
      throw failureOf(model, error);
    }
  };
  const forEachModel = (work: (model: number) => void): void => {
    for (let model = 0; model < models.length; model++) {
      try {
        work(model);
      } catch (error) {
        throw failureOf(model, error);
      }
    }
  };
  const follow = (model: number): void => {
    senders[model].observe?.(present);
    if (ageTicks > 0) scorers[model].add(errorOf(model));
  };
  const restart = (model: number): void => {
    senders[model].sent?.(packets[model]);
    scorers[model].restart(errorOf(model));
  };

  return {
    observe(past): void {
      present = past;
      for (let axis = 0; axis < 3; axis++) truth[axis] = past.position(axis);
      if (ageTicks >= 0) ageTicks++;
      forEachModel(follow);
    },
    encode(past, out): void {
      if (ageTicks > 0) { for (let model = 0; model < models.length; model++) scores[model] = scorers[model].score(); }
      const next = ageTicks > 0 ? transition(active, scores, past) : active;
      layout.wrap(next, encodeBy(next, past, drafts[next]), out);
    },
    sent(packet): void {
      previous = ageTicks < 0 ? -1 : active;
      active = packet[0];
      ageTicks = 0;
      packets[active].set(layout.unwrap(packet));
      for (let model = 0; model < models.length; model++) {
        if (model !== active) encodeBy(model, present, packets[model]);
      }
      forEachModel(restart);
    },
    details: () => ({
      previous_model: models[previous]?.name ?? null,
      ...Object.fromEntries(models.map(({ name }, model) => [`score_${name}`, previous < 0 ? null : scores[model]])),
    }),
  };
}
