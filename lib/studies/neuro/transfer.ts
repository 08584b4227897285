import type { Mechanism } from "../../mechanisms/mechanism.ts";
import { InputError } from "../../runtime/errors.ts";
import type { Table } from "../../runtime/table.ts";
import type { Dataset } from "../../tracks/dataset.ts";
import { groupsOf } from "../../tracks/groups.ts";
import { entitiesOf } from "../../tracks/select.ts";
import { type NeuroStudyOptions, Trial, unwatched } from "./trial.ts";

/**
 * Each entity's networks tried on every entity: Tables XIII to XVI of McCoy et al. 2007, which are `on: "all"`.
 * The rows are those of
 * `neuroPackets`, for each `entity` that moves and each entity that the networks were `trained_on`. A bank that you give
 * must have been trained with `perEntity`.
 *
 * ```ts
 * import { loadDataset, neuroTransfer } from "reckonlab";
 *
 * (await neuroTransfer(await loadDataset("nexuiz"), { training: { epochs: 5 }, thresholds: [48] })).print();
 * ```
 */
export async function neuroTransfer(data: Dataset, options: NeuroStudyOptions = {}): Promise<Table> {
  const trial = new Trial("neuroTransfer", data, options);
  if (options.bank === undefined && entitiesOf(data).length < 2) {
    throw new InputError(`${data.name} has one entity, and neuroTransfer needs two or more. Try the dataset "arena".`);
  }
  return await trial.table(["entity", "trained_on", "threshold"], (bank) => {
    if (!bank.settings.perEntity) {
      throw new InputError("neuroTransfer needs networks for each entity. Train the bank with perEntity: true.");
    }
    const owners = bank.sets.map(({ entity }) => entity!);
    return groupsOf(trial.judged, "entity").flatMap(({ labels, data }) => {
      const variants = owners.map((entity): Mechanism => {
        const nr = trial.mechanism(bank, { entity, name: `nr of ${entity}` });
        // Another's networks saw none of this entity's movement, whichever part is judged.
        return entity === labels.entity ? nr : unwatched(nr);
      });
      return trial.contest(data, variants)
        .flatMap((rows, index) => rows.map((row) => ({ ...labels, trained_on: owners[index], ...row })));
    });
  }, { perEntity: true });
}
