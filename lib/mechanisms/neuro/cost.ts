import { parameterCount } from "../../learning/perceptron.ts";
import { checkOptionNames } from "../../runtime/checks.ts";
import { resultTable, type Table } from "../../runtime/table.ts";
import { type Bank, checkBank } from "./bank.ts";
import { checkSettings, shapeOf, type TrainingOptions } from "./settings.ts";

const SIZE_OPTIONS = ["history", "horizon", "hidden", "dimensions", "features"] as const;

/**
 * What one prediction costs, by Table II and section 4.4 of McCoy et al. 2007, for a bank or for the options of one. One
 * row for each `process`, with its arithmetic `flops`, its `exponentials` (Te flops each) and `square_roots` (Ts each),
 * and the `parameters` that it reads with their `bytes` as doubles. With the defaults, the columns sum to
 * 3491 + 80·Te + 2·Ts flops and 1,540 parameters.
 *
 * ```ts
 * import { neuroCost } from "reckonlab";
 *
 * neuroCost({ hidden: 16 }).print();
 * ```
 */
export function neuroCost(bank: Bank | Pick<TrainingOptions, typeof SIZE_OPTIONS[number]> = {}): Table {
  const isBank = bank instanceof Promise || (typeof bank === "object" && bank !== null && "kind" in bank);
  if (isBank) checkBank("neuroCost", bank as Bank);
  else checkOptionNames("neuroCost", bank, SIZE_OPTIONS);
  // Adam is named because it sets no limit on a network's size.
  const settings = isBank ? (bank as Bank).settings : checkSettings({ ...bank, trainer: "adam" }).settings;
  // The paper's counts, with its 2d(k + 1) written as n, so that they hold for any feature extractor.
  const { inputs: n, hidden: m, horizon: q, dimensions: d } = settings;
  const row = (process: string, flops: number, exponentials = 0, square_roots = 0, parameters = 0): object => (
    { process, flops, exponentials, square_roots, parameters, bytes: 8 * parameters }
  );
  return resultTable([
    row("standardise the inputs", 6 * n),
    row("run the networks", m * q * (4 + 2 * d + 2 * n), m * q, 0, q * parameterCount(shapeOf(settings))),
    row("destandardise the outputs", 6 * q * d),
    row("estimate the velocities", q * d),
    row("extrapolate the position", 2 * d * (q + 1)),
    row("aim the velocity", 6 * d - 1, 0, 2),
  ]);
}
