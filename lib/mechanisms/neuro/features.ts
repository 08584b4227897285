import { checkChoice, checkNumber } from "../../runtime/checks.ts";
import { InputError, quote } from "../../runtime/errors.ts";
import type { History } from "../mechanism.ts";

/** The f of equation (4) of McCoy et al. 2007: it turns an entity's past into the networks' inputs. */
export interface FeatureExtractor {
  /** Stored in the bank, so that it is never used with another extractor. */
  readonly name: string;
  /** How many inputs it gives. */
  readonly size: number;
  extract(past: History, out: Float64Array): void;
}

export const FEATURE_NAMES = ["velocity-orientation", "velocity"] as const;

/** The built-in extractors: the paper's, and the same without orientation. */
export type FeatureName = typeof FEATURE_NAMES[number];

export function isBuiltIn(name: string): name is FeatureName {
  return FEATURE_NAMES.includes(name as FeatureName);
}

/** The extractor that an option stands for. The built-in ones read `history` ticks before the present. */
export function featureExtractor(
  features: FeatureName | FeatureExtractor,
  history: number,
  dimensions: number,
): FeatureExtractor {
  if (typeof features === "object" && features !== null) return checkExtractor(features);
  const oriented = checkChoice("The choice of features", features, FEATURE_NAMES) === "velocity-orientation";
  return {
    name: features,
    size: (oriented ? 2 : 1) * dimensions * (history + 1),
    // Equation (9).
    extract(past, out): void {
      for (let ticksAgo = 0, at = 0; ticksAgo <= history; ticksAgo++) {
        const start = at;
        for (let axis = 0; axis < dimensions; axis++) out[at++] = past.velocity(axis, ticksAgo);
        if (!oriented) continue;
        const yaw = past.yawRadians(ticksAgo);
        out[at++] = Math.cos(yaw);
        out[at++] = Math.sin(yaw);
        if (dimensions === 2) continue;
        // Tracks have no pitch, so the sine of the angle of climb stands in for it.
        const vx = out[start], vy = out[start + 1], vz = out[start + 2];
        out[at++] = vz === 0 ? 0 : vz / Math.sqrt(vx * vx + vy * vy + vz * vz);
      }
    },
  };
}

function checkExtractor(extractor: FeatureExtractor): FeatureExtractor {
  if (typeof extractor.name !== "string" || typeof extractor.extract !== "function") {
    throw new InputError("The feature extractor is incomplete. Write it as { name, size, extract(past, out) {} }.");
  }
  if (isBuiltIn(extractor.name)) {
    throw new InputError(`The name ${quote(extractor.name)} belongs to a built-in feature extractor. Rename yours.`);
  }
  checkNumber("The feature extractor's size", extractor.size, { least: 1, whole: true });
  return extractor;
}
