import { checkNumber, checkOptionNames } from "../runtime/checks.ts";
import { InputError, quote } from "../runtime/errors.ts";

/** The least and the greatest of a uniform distribution. */
export type Range = readonly [least: number, greatest: number];

/** The parameters of the paper's world, each with the paper's value unless given. */
export interface CirclesOptions {
  /** [0.1, 9.9] units. */
  readonly radii?: Range;
  /** In radians a second: [0.01π, 0.09π]. */
  readonly angularSpeeds?: Range;
  /** One speed for all, in units a second, in place of drawn angular speeds. */
  readonly speed?: number;
  /** How often the angular speeds are drawn anew: 60 s. With 0 they never are. */
  readonly redrawSeconds?: number;
  /** 0.025 s. */
  readonly frameSeconds?: number;
}

export const CIRCLES_OPTIONS = ["radii", "angularSpeeds", "speed", "redrawSeconds", "frameSeconds"] as const;

/** A simulated world of entities on circles, as plain data. It has either `angularSpeeds` or a `speed`. */
export interface Circles extends CirclesOptions {
  readonly kind: "circles";
  readonly radii: Range;
  readonly redrawSeconds: number;
  readonly frameSeconds: number;
}

/**
 * The world of Tang and Zhou's section 7.1, for `schedule`: each entity goes round a circle of its own, and the client
 * extrapolates it by first-order dead reckoning.
 *
 * ```ts
 * import { circles, schedule } from "reckonlab";
 *
 * schedule(circles({ radii: [4, 6], speed: 0.25 * Math.PI }), { entities: 200, durationSeconds: 60 }).print();
 * ```
 */
export function circles(options: CirclesOptions = {}): Circles {
  checkOptionNames("circles", options, CIRCLES_OPTIONS);
  const { radii = [0.1, 9.9], angularSpeeds, speed, redrawSeconds = 60, frameSeconds = 0.025 } = options;
  if (speed !== undefined && angularSpeeds !== undefined) {
    throw new InputError("A speed sets every angular speed. Leave out one of the two.");
  }
  return {
    kind: "circles",
    radii: checkRange("radii", radii, { above: 0 }),
    ...speed === undefined
      ? { angularSpeeds: checkRange("angular speeds", angularSpeeds ?? [0.01 * Math.PI, 0.09 * Math.PI], { least: 0 }) }
      : { speed: checkNumber("The speed", speed, { least: 0 }) },
    redrawSeconds: checkNumber("The time between draws of speed, in seconds,", redrawSeconds, { least: 0 }),
    frameSeconds: checkNumber("The frame's length, in seconds,", frameSeconds, { above: 0 }),
  };
}

/** Whether a world is one of circles, rather than a dataset. */
export function isCircles(world: unknown): world is Circles {
  return (world as Circles | null)?.kind === "circles";
}

function checkRange(name: string, range: Range, rule: { above?: number; least?: number }): Range {
  if (!Array.isArray(range) || range.length !== 2) {
    throw new InputError(`The ${name} are ${quote(range)}. Give two numbers: the least and the greatest.`);
  }
  const least = checkNumber(`The least of the ${name}`, range[0], rule);
  return [least, checkNumber(`The greatest of the ${name}`, range[1], { least })];
}
