import { deadReckoning } from "../mechanisms/dead_reckoning.ts";
import type { Mechanism, Sender } from "../mechanisms/mechanism.ts";
import { checkNumber } from "../runtime/checks.ts";
import { InputError, quote } from "../runtime/errors.ts";

/** A step for each field that is to be rounded, by its name: `{ vx: 20, vy: 20 }`. */
export type Rounding = Readonly<Record<string, number>>;

/** Returns the rounding if each of its steps is for a number that some mechanism, or dead reckoning, sends. */
export function checkRounding(rounding: Rounding, mechanisms: readonly Mechanism[]): Rounding {
  if (rounding?.constructor !== Object) {
    throw new InputError(`The rounding is ${quote(rounding)}. Give a step for each field: { vx: 20, vy: 20 }.`);
  }
  const fields = [deadReckoning(2), ...mechanisms].flatMap((mechanism) => mechanism.fields);
  const names = new Set(fields.filter(({ discrete }) => !discrete).map(({ name }) => name));
  for (const [name, step] of Object.entries(rounding)) {
    if (!names.has(name)) {
      throw new InputError(
        `No mechanism sends a number ${quote(name)} to round. Choose from ${[...names].join(", ")}.`,
      );
    }
    checkNumber(`The rounding step of ${name}`, step, { above: 0 });
  }
  return rounding;
}

/** The mechanism with its packets rounded before they are sent, so that both ends extrapolate from the rounded ones. */
export function withRounding(mechanism: Mechanism, rounding: Rounding): Mechanism {
  const steps = mechanism.fields.map(({ name, discrete }) =>
    !discrete && Object.hasOwn(rounding, name) ? rounding[name] : 0
  );
  if (steps.every((step) => step === 0)) return mechanism;
  const { name, fields, trainedOn } = mechanism;
  return {
    name,
    fields,
    trainedOn,
    extrapolate: mechanism.extrapolate.bind(mechanism),
    fieldsOf: mechanism.fieldsOf?.bind(mechanism),
    modelOf: mechanism.modelOf?.bind(mechanism),
    sender(context): Sender {
      const sender = mechanism.sender(context);
      return {
        observe: sender.observe?.bind(sender),
        sent: sender.sent?.bind(sender),
        encode(past, out): void {
          sender.encode(past, out);
          for (let i = 0; i < steps.length; i++) if (steps[i] > 0) out[i] = Math.round(out[i] / steps[i]) * steps[i];
        },
      };
    },
  };
}
