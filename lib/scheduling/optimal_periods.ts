import { checkChoice, checkList, checkNumber, checkOptionNames } from "../runtime/checks.ts";
import { InputError, quote } from "../runtime/errors.ts";
import { counted } from "../runtime/numbers.ts";
import { warn } from "../runtime/reporter.ts";
import { resultTable, type Table } from "../runtime/table.ts";
import { type ImpactOptions, marginalImpact } from "./impact.ts";
import { type CurveSettings, type ErrorGrowth, PeriodCurve } from "./period_curve.ts";

/** The network, and what is to be least. The defaults are the paper's. */
export interface OptimalPeriodOptions extends Partial<ImpactOptions> {
  /** Updates a frame. It need not be whole. */
  readonly capacity: number;
  /** The "total" impact (Theorem 2), unless given; or the "max" (Theorem 3), which is the same for every impact. */
  readonly objective?: "total" | "max";
  /** 0.025 unless given. */
  readonly frameSeconds?: number;
  /** 100 unless given. */
  readonly latencyMs?: number;
  /** ε; 0.1 unless given. */
  readonly leastPerceivableError?: number;
}

const OPTIONS = [
  "capacity",
  "objective",
  "impact",
  "slope",
  "frameSeconds",
  "latencyMs",
  "leastPerceivableError",
] as const;
const KNOTS = 512, SHORTEST_FRAMES = 0.01, LONGEST_FRAMES = 100_000;

/**
 * The best period between updates for each entity, given how its error grows after one: Theorems 2 and 3 of Tang and
 * Zhou, to about 0.1%. The impact is I(x) = x unless given. Each row has an `entity`'s `period_seconds`, never under a
 * frame, and the `inconsistency` of each of its situations. Both are null for an entity that is not worth an update
 * in 100,000 frames.
 *
 * ```ts
 * import { optimalPeriods } from "reckonlab";
 *
 * const growths = [0.1, 0.4, 1.6].map((acceleration) => (seconds: number) => 0.5 * acceleration * seconds ** 2);
 * optimalPeriods(growths, { capacity: 0.05, objective: "max" }).print();
 * ```
 */
export function optimalPeriods(growths: readonly ErrorGrowth[], options: OptimalPeriodOptions): Table {
  checkOptionNames("optimalPeriods", options, OPTIONS);
  const { impact = (x) => x, slope, frameSeconds = 0.025, latencyMs = 100, leastPerceivableError = 0.1 } = options;
  const capacity = checkNumber("The capacity, in updates a frame,", options.capacity, { above: 0 });
  const objective = checkChoice("The objective", options.objective ?? "total", ["total", "max"]);
  const marginal = marginalImpact({ impact, slope }), atZero = impact(0);
  checkNumber("The frame's length, in seconds,", frameSeconds, { above: 0 });
  const settings: CurveSettings = {
    delaySeconds: checkNumber("The latency, in ms,", latencyMs, { least: 0 }) / 1000,
    leastPerceivableError: checkNumber("The least perceivable error", leastPerceivableError, { least: 0 }),
    offsetsSeconds: Float64Array.from(
      { length: KNOTS },
      (_, k) => k && frameSeconds * SHORTEST_FRAMES * (LONGEST_FRAMES / SHORTEST_FRAMES) ** ((k - 1) / (KNOTS - 2)),
    ),
    level: objective === "max" ? (_period, _error, area) => area : (...at) => marginal(...at) + atZero,
  };
  const curves = checkList("growths", growths).map((growth, entity) => {
    if (typeof growth === "function") return new PeriodCurve(growth, entity, settings);
    throw new InputError(`Entity ${entity}'s growth is ${quote(growth)}. Give a function from seconds to an error.`);
  });
  const neverUnseen = growths.filter((growth) => growth(settings.delaySeconds) > leastPerceivableError).length;
  if (neverUnseen > 0) {
    warn(
      `The error of ${counted(neverUnseen, "entity", "entities")} is above ε when an update arrives. The theorems ` +
        "assume that each update ends a situation; here theirs would run on.",
    );
  }
  const rows = shareOut(curves, capacity / frameSeconds, 1 / frameSeconds).map((rateHz, entity) => ({
    entity,
    period_seconds: rateHz > 0 ? 1 / rateHz : null,
    inconsistency: rateHz > 0 ? curves[entity].inconsistencyAt(1 / rateHz) : null,
  }));
  const recorded = { capacity, objective, frameSeconds, latencyMs, leastPerceivableError };
  return resultTable(rows, { dataset: "error-growth functions", simulated: false, settings: recorded });
}

/** The rates of update that put every entity at one level, and that add up to the budget: constraint (2). */
function shareOut(curves: readonly PeriodCurve[], budgetHz: number, frameRateHz: number): number[] {
  const ratesAt = (level: number): number[] => curves.map((curve) => Math.min(frameRateHz, 1 / curve.periodAt(level)));
  const sum = (rates: readonly number[]): number => rates.reduce((total, rate) => total + rate, 0);
  let over = curves.map(() => frameRateHz), under = ratesAt(0);
  if (sum(over) <= budgetHz) return over;
  if (sum(under) > budgetHz) {
    [over, under] = [under, curves.map(() => 0)];
    for (let halving = 0, low = -700, high = 700; halving < 50; halving++) {
      const middle = (low + high) / 2, rates = ratesAt(Math.exp(middle));
      if (sum(rates) > budgetHz) [low, over] = [middle, rates];
      else [high, under] = [middle, rates];
    }
  }
  // Where a level is flat, as at zero when there is capacity to spare, every mixture of the two is as good.
  const share = (budgetHz - sum(under)) / (sum(over) - sum(under));
  return under.map((rate, entity) => rate + share * (over[entity] - rate));
}
