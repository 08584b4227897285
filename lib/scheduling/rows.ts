import type { Row } from "../runtime/table.ts";
import type { Distribution } from "./distribution.ts";
import type { Outcome } from "./simulate.ts";
import type { World } from "./world.ts";

/** A run in one row. */
export function summaryRow(outcome: Outcome): Row {
  const { situations, updates } = outcome, shownFrames = sum(outcome.shownFrames);
  return {
    ...situations.summary(),
    mean_error: shownFrames > 0 ? situations.errorSum / shownFrames : null,
    updates: sum(updates),
    unseen_share: unseenShare(outcome),
  };
}

/** The share of relevant entities, over all frames, that the client had not yet been told of. */
export function unseenShare({ waitingFrames, shownFrames }: Outcome): number {
  return waitingFrames > 0 ? waitingFrames / (waitingFrames + sum(shownFrames)) : 0;
}

/** The points of the paper's Figure 8. A run without situations has one, at zero. */
export function distributionRows(distribution: Distribution): Row[] {
  const steps = distribution.exceedances();
  return (steps.length > 0 ? steps : [{ level: 0, count: 0 }])
    .map(({ level, count }) => ({ inconsistency: level, situations_above: count }));
}

/** A row for each entity. Its period is the mean over the time that it was shown. */
export function entityRows({ situations, updates, shownFrames }: Outcome, world: World, frameSeconds: number): Row[] {
  return Array.from(updates, (count, entity) => ({
    entity,
    ...world.describe(entity),
    ...situations.summary(entity, entity + 1),
    updates: count,
    period_seconds: count > 0 ? frameSeconds * shownFrames[entity] / count : null,
  }));
}

function sum(values: Float64Array): number {
  return values.reduce((total, value) => total + value, 0);
}
