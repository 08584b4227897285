import { checkChoice, checkNumber } from "../../runtime/checks.ts";
import { InputError, quote } from "../../runtime/errors.ts";
import type { History } from "../mechanism.ts";

/** What a hybrid knows when it chooses the model of its next packet. */
export interface Choice {
  /** The name of the active model. */
  readonly current: string;
  /** Each model's score since the last packet, by name. */
  readonly scores: Readonly<Record<string, number>>;
  readonly past: History;
}

/** The transition table H. Unless `select` is given, the best score wins. */
export interface TransitionOptions {
  /** Among equal scores: "keep" (unless given) stays with the active model, "precedence" takes the first in the list. */
  readonly ties?: "keep" | "precedence";
  /** The share of the active model's score by which another must beat it; 0 unless given. */
  readonly margin?: number;
  /** Your own rule, which names the next model. It must change no state, for it is also asked when nothing is sent. */
  readonly select?: (choice: Choice) => string;
}

/** From the active model and the scores to the next model, all by their place in the list. */
export type Transition = (current: number, scores: Float64Array, past: History) => number;

// Models that agree on paper, as dr1 and dr2 do without acceleration, differ by rounding.
const RELATIVE_TIE = 1e-9;

/** Checks the options, and gives the transition among the named models. */
export function transitionOf(names: readonly string[], { ties, margin, select }: TransitionOptions): Transition {
  if (select === undefined) {
    const keep = checkChoice("The tie rule", ties ?? "keep", ["keep", "precedence"]) === "keep";
    return bestScore(keep, checkNumber("The margin, as a share of the score,", margin ?? 0, { least: 0, most: 1 }));
  }
  if (typeof select !== "function" || ties !== undefined || margin !== undefined) {
    throw new InputError("select takes the place of ties and margin. Give it a function, and leave those out.");
  }
  return (current, scores, past) => {
    const byName = Object.fromEntries(names.map((name, model) => [name, scores[model]]));
    const chosen = select({ current: names[current], scores: byName, past });
    if (names.includes(chosen)) return names.indexOf(chosen);
    throw new InputError(`its select gave ${quote(chosen)}. Return one of ${names.join(", ")}.`);
  };
}

function bestScore(keep: boolean, margin: number): Transition {
  return (current, scores) => {
    let best = Infinity, first = 0;
    for (let model = 0; model < scores.length; model++) best = Math.min(best, scores[model]);
    while (scores[first] - best > RELATIVE_TIE * Math.abs(scores[first])) first++;
    if (!keep && margin === 0) return first;
    return scores[current] - best <= Math.max(margin, RELATIVE_TIE) * Math.abs(scores[current]) ? current : first;
  };
}
