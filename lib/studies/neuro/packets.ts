import type { Table } from "../../runtime/table.ts";
import type { Dataset } from "../../tracks/dataset.ts";
import { checkGrouping, type Grouping, groupsOf } from "../../tracks/groups.ts";
import { type NeuroStudyOptions, Trial } from "./trial.ts";

/** A study of neuro-reckoning that can be split into parts. */
export interface GroupedNeuroStudyOptions extends NeuroStudyOptions {
  /** Gives rows for each entity, session, track or segment; "all" unless given. */
  readonly by?: Grouping;
}

/** The columns that name a part and a threshold. */
export const PART_KEYS = ["entity", "session", "segment", "threshold"] as const;

/**
 * Neuro-reckoning's packets against those of the better dead reckoning. With `by: "track"` these are Tables VII to X of
 * McCoy et al. 2007; with `by: "entity"` and `on: "all"`, Tables XI and XII; and with dr1 as the only baseline as well,
 * Table 3 of 2006.
 *
 * One row for each `threshold`, and with several, one for their sum, whose threshold is null. Each has its `sample`
 * (in-sample if the bank learnt from any of the judged data, and else held-out), each baseline's count (`dr1_packets`, `dr2_packets`), `nr_packets`, the
 * better `baseline` with its `baseline_packets`, and the `reduction_percent` with its 95% interval. A saving is
 * positive, where the paper's is negative.
 *
 * ```ts
 * import { loadDataset, neuroPackets } from "reckonlab";
 *
 * (await neuroPackets(await loadDataset("nexuiz"), { training: { epochs: 5 }, seeds: [1, 2] })).print();
 * ```
 */
export async function neuroPackets(data: Dataset, options: GroupedNeuroStudyOptions = {}): Promise<Table> {
  const trial = new Trial("neuroPackets", data, options, ["by"]);
  const groups = groupsOf(trial.judged, checkGrouping(options.by));
  return await trial.table(PART_KEYS, (bank) => {
    const nr = trial.mechanism(bank);
    return groups.flatMap(({ labels, data }) => trial.contest(data, [nr])[0].map((row) => ({ ...labels, ...row })));
  });
}
