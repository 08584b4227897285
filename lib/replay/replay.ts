import { warnIfInSample } from "../mechanisms/check.ts";
import { payloadBytes } from "../mechanisms/fields.ts";
import { ErrorTally } from "../metrics/error_tally.ts";
import { checkOptionNames } from "../runtime/checks.ts";
import { withProgress } from "../runtime/reporter.ts";
import { resultTable, type Row, type Table } from "../runtime/table.ts";
import type { Dataset } from "../tracks/dataset.ts";
import { planReplay, REPLAY_OPTIONS, type ReplayOptions, replayProvenance } from "./options.ts";
import { runReplay } from "./run.ts";

/**
 * Replays a dataset through each mechanism, at each threshold and latency. One row for each: `mechanism`,
 * `threshold`, `latency_ms`, `packets`, `bytes`, and the receiver's `mean_error`, `rms_error` and `max_error`.
 */
export function replay(data: Dataset, options: ReplayOptions): Table {
  checkOptionNames("replay", options, REPLAY_OPTIONS);
  const plan = planReplay("replay", data, options), rows: Row[] = [];
  warnIfInSample(data, plan.mechanisms);
  withProgress("Replaying", plan.mechanisms.length * plan.thresholds.length, (progress) => {
    for (const mechanism of plan.mechanisms) {
      for (const threshold of plan.thresholds) {
        const tallies = plan.latenciesMs.map(() => new ErrorTally());
        let packets = 0, bytes = 0;
        runReplay(data, mechanism, threshold, plan, () => ({
          sent({ packet }) {
            packets++;
            bytes += plan.headerBytes + payloadBytes(mechanism.fieldsOf?.(packet) ?? mechanism.fields, plan.axes);
          },
          shown: (latency, error) => tallies[latency].add(error),
        }));
        for (const [index, latency_ms] of plan.latenciesMs.entries()) {
          rows.push({ mechanism: mechanism.name, threshold, latency_ms, packets, bytes, ...tallies[index].summary() });
        }
        progress.advance();
      }
    }
  });
  return resultTable(rows, replayProvenance(data, plan));
}
