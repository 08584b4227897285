import { checkOptionNames } from "../../runtime/checks.ts";
import { InputError, quote } from "../../runtime/errors.ts";
import { warn } from "../../runtime/reporter.ts";
import { checkDataset, type Dataset } from "../../tracks/dataset.ts";
import { sketchOf } from "../../tracks/sketch.ts";
import { checkMechanism, isInSample } from "../check.ts";
import { extrapolateFirstOrder } from "../dead_reckoning.ts";
import type { Mechanism } from "../mechanism.ts";
import { gated } from "./gate.ts";
import { thresholdsFor } from "./scale.ts";
import { decideGate } from "./validation.ts";

/** How to gate a mechanism. */
export interface GateOptions {
  /** The thresholds to decide at; any other follows the nearest. Unless given, four that suit the data. */
  readonly thresholds?: readonly number[];
  /** The mechanism's name; such as "gated-nr" unless given. */
  readonly name?: string;
}

/**
 * Makes a first-order mechanism fall back to dead reckoning at the thresholds, and in the situations, where it does no
 * better on `validation` data: the future work of McCoy et al. 2007. That data must be neither what the mechanism
 * learnt from nor what it will be judged on. The learned sender has such a gate already.
 *
 * ```ts
 * import { confidenceGate, holdOut, loadDataset, neuroReckoning, replay, trainBank } from "reckonlab";
 *
 * const { training, heldOut } = holdOut(await loadDataset("nexuiz"));
 * const { training: fitting, heldOut: validation } = holdOut(training);
 * const nr = neuroReckoning(await trainBank(fitting, { epochs: 5 }));
 * replay(heldOut, { mechanisms: [nr, confidenceGate(validation, nr)] }).print();
 * ```
 */
export function confidenceGate(validation: Dataset, mechanism: Mechanism, options: GateOptions = {}): Mechanism {
  checkDataset("confidenceGate", validation);
  checkFirstOrder("confidenceGate", mechanism);
  checkOptionNames("confidenceGate", options, ["thresholds", "name"]);
  const thresholds = thresholdsFor(validation, options.thresholds);
  if (isInSample(validation, mechanism)) {
    warn(
      `${mechanism.name} learnt from ${validation.name}, so a gate decided there trusts it too far. Use other data.`,
    );
  }
  const gate = decideGate(validation, mechanism, thresholds);
  return gated(mechanism, gate, options.name ?? `gated-${mechanism.name}`, [sketchOf(validation)]);
}

/** Refuses a mechanism whose packets dr1's receiver could not read. One's own is known by how it extrapolates. */
export function checkFirstOrder(caller: string, mechanism: Mechanism): void {
  checkMechanism(mechanism);
  if (mechanism.fields.map(({ name }) => name).join() === "x,y,z,vx,vy,vz") {
    const packet = Float64Array.of(1, 2, 3, 5, 7, 11), own = new Float64Array(3), straight = new Float64Array(3);
    mechanism.extrapolate(packet, 2, own);
    extrapolateFirstOrder(packet, 2, straight);
    if (own.every((value, axis) => value === straight[axis])) return;
  }
  throw new InputError(
    `${caller} needs a first-order mechanism, and ${quote(mechanism.name)} is not one. Give one that sends ` +
      "x, y, z, vx, vy and vz and extrapolates as dr1 does, such as neuroReckoning(bank).",
  );
}
