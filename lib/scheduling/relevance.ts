import { checkNumber } from "../runtime/checks.ts";
import { InputError } from "../runtime/errors.ts";
import { type Random, seededRandom } from "../runtime/random.ts";

/** Lets entities enter and leave the client's interest, in spells of random length. Give both, or neither. */
export interface RelevanceOptions {
  /** The mean time that an entity stays relevant. Unless given, every entity always is. */
  readonly relevantSeconds?: number;
  /** The mean time until it comes back. */
  readonly irrelevantSeconds?: number;
}

export const RELEVANCE_OPTIONS = ["relevantSeconds", "irrelevantSeconds"] as const;

/** Checks the options of relevance. Neither spell can be shorter than a frame. */
export function checkRelevance(options: RelevanceOptions, frameSeconds: number): RelevanceOptions {
  const { relevantSeconds, irrelevantSeconds } = options, rule = { least: frameSeconds };
  if (relevantSeconds === undefined && irrelevantSeconds === undefined) return {};
  if (relevantSeconds === undefined || irrelevantSeconds === undefined) {
    throw new InputError("Only one of the mean times in and out of relevance is set. Give both, or neither.");
  }
  return {
    relevantSeconds: checkNumber("The mean time in relevance, in seconds,", relevantSeconds, rule),
    irrelevantSeconds: checkNumber("The mean time out of relevance, in seconds,", irrelevantSeconds, rule),
  };
}

/** Which entities the client should see, and which of those it has been told of. */
export class Relevance {
  /** 1 for a relevant entity whose first update has been sent. */
  readonly known: Uint8Array;
  /** The relevant entities that wait for their first update, in the order of their entry. */
  readonly waiting: Set<number> = new Set();
  private readonly spells?: { readonly inFrames: number; readonly outFrames: number; readonly endFrame: Float64Array };
  private readonly random: Random;

  constructor(entities: number, frameSeconds: number, options: RelevanceOptions, seed: number) {
    this.known = new Uint8Array(entities).fill(1);
    this.random = seededRandom(seed, "relevance");
    if (options.relevantSeconds === undefined) return;
    const inFrames = options.relevantSeconds / frameSeconds, outFrames = options.irrelevantSeconds! / frameSeconds;
    const endFrame = new Float64Array(entities);
    for (let i = 0; i < entities; i++) {
      this.known[i] = +(this.random.uniform() < inFrames / (inFrames + outFrames));
      endFrame[i] = this.spellFrames(this.known[i] ? inFrames : outFrames);
    }
    this.spells = { inFrames, outFrames, endFrame };
  }

  /** Ends the spells that are over at this frame. */
  advance(frame: number): void {
    if (this.spells === undefined) return;
    const { inFrames, outFrames, endFrame } = this.spells;
    for (let i = 0; i < endFrame.length; i++) {
      if (endFrame[i] > frame) continue;
      const leaves = this.known[i] === 1 || this.waiting.delete(i);
      if (leaves) this.known[i] = 0;
      else this.waiting.add(i);
      endFrame[i] += this.spellFrames(leaves ? outFrames : inFrames);
    }
  }

  /** A new entity has taken this one's place, and the client must be told of it. */
  replace(entity: number): void {
    if (this.known[entity] === 1) this.waiting.add(entity);
    this.known[entity] = 0;
  }

  /** The entity's first update has been sent. */
  admit(entity: number): void {
    this.waiting.delete(entity);
    this.known[entity] = 1;
  }

  /** Geometric, so that the mean is exact in whole frames. */
  private spellFrames(meanFrames: number): number {
    return 1 + Math.floor(this.random.exponential(-1 / Math.log1p(-1 / meanFrames)));
  }
}
