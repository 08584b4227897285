import type { Mechanism } from "../../mechanisms/mechanism.ts";
import { replay } from "../../replay/replay.ts";
import { type Cell, rowsOf, type Table } from "../../runtime/table.ts";
import type { Dataset } from "../../tracks/dataset.ts";
import { checkGrouping, groupsOf } from "../../tracks/groups.ts";
import { type GroupedNeuroStudyOptions, PART_KEYS } from "./packets.ts";
import { Trial, unwatched } from "./trial.ts";

/**
 * The packets sent when only the networks up to each `horizon` are used: Table XVII of McCoy et al. 2007. The rows are
 * those of `neuroPackets`, for each horizon. At each threshold, `best` marks the horizon that sent least, as the paper
 * does; picked in hindsight, its reduction is flattered. `chosen` marks the one that sent least on the training part
 * (of the same entity, where rows name one), which is a choice that could have been made beforehand. Ties go to the
 * shorter.
 *
 * ```ts
 * import { loadDataset, neuroHorizons } from "reckonlab";
 *
 * (await neuroHorizons(await loadDataset("nexuiz"), { training: { epochs: 5 }, thresholds: [48] })).print();
 * ```
 */
export async function neuroHorizons(data: Dataset, options: GroupedNeuroStudyOptions = {}): Promise<Table> {
  const trial = new Trial("neuroHorizons", data, options, ["by"]);
  const groups = groupsOf(trial.judged, checkGrouping(options.by));
  return await trial.table([...PART_KEYS, "horizon"], (bank) => {
    const variants = Array.from(
      { length: bank.settings.horizon },
      (_, index) => trial.mechanism(bank, { horizon: index + 1, name: `nr with horizon ${index + 1}` }),
    );
    const trainingPackets = onTraining(trial, variants);
    return groups.flatMap(({ labels, data }) => {
      const byHorizon = trial.contest(data, variants);
      return byHorizon[0].flatMap(({ threshold }, place) => {
        const rows = byHorizon.map((own) => own[place]), best = least(rows.map((row) => row.nr_packets as number));
        const chosen = least(variants.map(({ name }) => trainingPackets(name, threshold, labels.entity)));
        return rows.map((row, i) => ({ ...labels, horizon: i + 1, ...row, best: i === best, chosen: i === chosen }));
      });
    });
  });
}

const least = (counts: readonly number[]): number => counts.indexOf(Math.min(...counts));

/** A variant's packets on the training part, at one threshold or all, for one entity or all. */
function onTraining(
  trial: Trial,
  variants: readonly Mechanism[],
): (name: string, threshold: Cell, entity?: Cell) => number {
  // Choosing on the training part is the point, and needs no warning.
  const mechanisms = variants.map(unwatched);
  const rows = rowsOf(replay(trial.training, { ...trial.sending, mechanisms, by: "entity" }));
  return (name, threshold, entity) =>
    rows.filter((row) =>
      row.mechanism === name && row.threshold === (threshold ?? row.threshold) && row.entity === (entity ?? row.entity)
    ).reduce((sum, row) => sum + (row.packets as number), 0);
}
