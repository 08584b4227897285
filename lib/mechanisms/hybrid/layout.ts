import type { Field, Mechanism, Packet } from "../mechanism.ts";

/** The part of a mechanism that says what its packets hold and how to read them. */
export type Decoder = Pick<Mechanism, "fields" | "extrapolate" | "fieldsOf" | "trainedOn">;

/** One packet layout for several mechanisms: the model's index, then every field of any of them. */
export interface SharedLayout {
  readonly decoder: Decoder;
  /** Writes a model's own packet as a shared one. */
  wrap(model: number, own: Packet, out: Packet): void;
  /** A shared packet as its model's own, until the next call. */
  unwrap(packet: Packet): Packet;
}

/** Fields that are alike share a slot, so that a position is one variable to an estimator whichever model sent it. */
export function sharedLayout(models: readonly Mechanism[], selector: Field): SharedLayout {
  const fields: Field[] = [selector], keys: string[] = [""];
  const slots = models.map((model) =>
    model.fields.map((field) => {
      const key = JSON.stringify([field.name, field.axes, field.bytes ?? 4, !!field.discrete]);
      if (keys.includes(key)) return keys.indexOf(key);
      let { name } = field;
      while (fields.some((other) => other.name === name)) name = `${model.name}.${name}`;
      fields.push({ ...field, name });
      return keys.push(key) - 1;
    })
  );
  const scratch = models.map((model) => new Float64Array(model.fields.length));
  const unwrap = (packet: Packet): Packet => {
    const own = scratch[packet[0]], from = slots[packet[0]];
    for (let i = 0; i < own.length; i++) own[i] = packet[from[i]];
    return own;
  };
  const carried = models.map((model) => [selector, ...model.fields]);
  return {
    decoder: {
      fields,
      trainedOn: models.flatMap((model) => model.trainedOn ?? []),
      extrapolate: (packet, seconds, out) => models[packet[0]].extrapolate(unwrap(packet), seconds, out),
      fieldsOf(packet): readonly Field[] {
        const own = models[packet[0]].fieldsOf?.(unwrap(packet));
        return own ? [selector, ...own] : carried[packet[0]];
      },
    },
    unwrap,
    wrap(model, own, out): void {
      out.fill(0);
      out[0] = model;
      for (let i = 0; i < own.length; i++) out[slots[model][i]] = own[i];
    },
  };
}
