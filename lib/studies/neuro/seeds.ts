import { mean } from "simple-statistics";
import { meanEstimate } from "../../metrics/interval.ts";
import { groupBy } from "../../runtime/group_by.ts";
import type { Cell, Row } from "../../runtime/table.ts";

/**
 * One row for each value of `keys`, with the mean over training seeds. Its interval adds in quadrature the luck of the
 * recording (the mean reach of the seeds' own intervals) and that of training (Student's interval over the seeds).
 * Cells that differ between seeds and are not numbers become null.
 */
export function meanOverSeeds(rows: readonly Row[], keys: readonly string[]): Row[] {
  return groupBy(rows, (row) => keys.map((name) => row[name])).map((group) => {
    const merged: Record<string, Cell> = {};
    for (const name in group[0]) {
      const cells = group.map((row) => row[name]);
      if (cells.every((cell) => cell === cells[0])) merged[name] = cells[0];
      else merged[name] = cells.every((cell) => typeof cell === "number") ? mean(cells) : null;
    }
    if (merged.reduction_percent_low === null) return { ...merged, seed: null };
    const value = merged.reduction_percent as number;
    const trainingReach = meanEstimate(group.map((row) => row.reduction_percent as number)).high! - value;
    const reach = (end: Cell): number => Math.hypot(end as number - value, trainingReach);
    return {
      ...merged,
      seed: null,
      reduction_percent_low: value - reach(merged.reduction_percent_low),
      reduction_percent_high: value + reach(merged.reduction_percent_high),
    };
  });
}
