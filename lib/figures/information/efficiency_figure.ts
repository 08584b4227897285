import { rowsOf, type Table } from "../../runtime/table.ts";
import { chart } from "../chart.ts";
import type { Figure } from "../figure.ts";

/**
 * Utilisation efficiency against latency, with a line for each mechanism and a panel for each threshold.
 *
 * ```ts ignore
 * import { deadReckoning, efficiencyFigure, lifeCycle, loadDataset } from "reckonlab";
 *
 * efficiencyFigure(lifeCycle(await loadDataset("nexuiz"), { mechanisms: [deadReckoning(1)], latenciesMs: [0, 100] }));
 * ```
 */
export function efficiencyFigure(results: Table): Figure {
  rowsOf(results, ["mechanism", "threshold", "latency_ms", "efficiency"], "lifeCycle");
  return chart(results, {
    title: "Utilisation efficiency at each latency",
    x: "latency_ms",
    y: "efficiency",
    series: "mechanism",
    by: "threshold",
    yAxis: { label: "Efficiency (used / stored)" },
  });
}
