import { bootstrap, type Estimate } from "../../metrics/interval.ts";

type Statistic = (draws: Float64Array) => number;

/**
 * The least of several statistics, with a 95% interval. Resampling the least itself would put the whole interval too
 * low where they are close, since one of them is always unlucky. Instead the low end is the least of their own low ends,
 * and the high end is the least of their high ends, once those are stretched to hold all at the same time.
 */
export function leastOf(count: number, statistics: readonly Statistic[], seed: number): Estimate {
  const each = statistics.map((statistic) => bootstrap(count, statistic, seed));
  if (each.some(({ value }) => value === null)) return { value: null, low: null, high: null };
  const values = each.map(({ value }) => value!), value = Math.min(...values);
  if (each.some(({ high }) => high === null)) return { value, low: null, high: null };
  const reaches = each.map(({ high }, i) => Math.max(0, high! - values[i]));
  const greatestExcess: Statistic = (draws) =>
    Math.max(...statistics.map((statistic, i) => reaches[i] > 0 ? (statistic(draws) - values[i]) / reaches[i] : 0));
  const stretch = Math.max(1, bootstrap(count, greatestExcess, seed).high!);
  return {
    value,
    low: Math.min(...each.map(({ low }) => low!)),
    high: Math.min(...values.map((own, i) => own + stretch * reaches[i])),
  };
}
