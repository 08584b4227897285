import { provenanceOf, resultTable, type Row, rowsOf, type Table } from "../runtime/table.ts";
import type { Trace } from "./trace.ts";

/**
 * How often each hybrid in a trace went from one model to another, or stayed. One row for each `mechanism`,
 * `threshold`, `previous_model` and `model`, with its `packets`, and their `share` of all from that previous model.
 *
 * ```ts
 * import { hybrid, loadDataset, modelTransitions, replayTrace } from "reckonlab";
 * modelTransitions(replayTrace(await loadDataset("nexuiz"), { mechanisms: [hybrid()], thresholds: [24] })).print();
 * ```
 */
export function modelTransitions(trace: Trace): Table {
  const all = rowsOf<Row>(
    trace?.packets,
    ["mechanism", "threshold", "model", "previous_model"],
    "replayTrace, for a hybrid",
  );
  // The network changes nothing at the sender, so one latency tells all.
  const packets = all.filter((row) => row.latency_ms === all[0].latency_ms && row.previous_model !== null);
  const distinct = (
    rows: readonly Row[],
    column: string,
  ): Row[string][] => [...new Set(rows.map((row) => row[column]))];
  const rows = distinct(packets, "mechanism").flatMap((mechanism) =>
    distinct(packets, "threshold").flatMap((threshold) => {
      const own = packets.filter((row) => row.mechanism === mechanism && row.threshold === threshold);
      const models = [...new Set([...distinct(own, "previous_model"), ...distinct(own, "model")])].sort();
      return models.flatMap((previous_model) => {
        const leaving = own.filter((row) => row.previous_model === previous_model);
        return models.map((model) => {
          const count = leaving.filter((row) => row.model === model).length;
          return {
            mechanism,
            threshold,
            previous_model,
            model,
            packets: count,
            share: leaving.length > 0 ? count / leaving.length : null,
          };
        });
      });
    })
  );
  return resultTable(rows, provenanceOf(trace.packets), [
    "mechanism",
    "threshold",
    "previous_model",
    "model",
    "packets",
    "share",
  ]);
}
