import { provenanceOf, resultTable, type Row, rowsOf, type Table } from "../../runtime/table.ts";
import { chartSpec } from "../chart.ts";
import { type Figure, figure } from "../figure.ts";
import { groupRows, varying } from "../groups.ts";
import { valueLabel } from "../labels.ts";
import { REFERENCE } from "../theme.ts";

const COLUMNS = ["mechanism", "threshold", "lag_ms", "entropy", "stored", "used"];

/**
 * Stored and used information against lag, side by side, with a line for each mechanism under the entropy. If some
 * curves depend on the threshold, each threshold gets a row, in which the other curves are repeated.
 *
 * ```ts ignore
 * import { deadReckoning, informationCurves, informationFigure, loadDataset } from "reckonlab";
 *
 * informationFigure(informationCurves(await loadDataset("nexuiz"), { mechanisms: [deadReckoning(1)] }));
 * ```
 */
export function informationFigure(curves: Table): Figure {
  const rows = rowsOf(curves, COLUMNS, "informationCurves"), provenance = provenanceOf(curves);
  const thresholds = [...new Set(rows.map((row) => row.threshold).filter((threshold) => threshold !== null))];
  const long = (thresholds.length > 0 ? thresholds : [null]).flatMap((threshold) => {
    const own = rows.filter((row) => row.threshold === null || row.threshold === threshold);
    const where = threshold === null ? "" : `, ${valueLabel("threshold", threshold, provenance).replace("T", "t")}`;
    // Curves estimated in separate runs may have different entropies, and then no one line is their ceiling.
    const lags = groupRows(own, ["lag_ms"]), agreed = lags.every((group) => varying(group, ["entropy"]).length === 0);
    return [["stored", "Stored"], ["used", "Used"]].flatMap(([column, name]): Row[] => {
      const at = (row: Row): Row => ({ panel: name + where, lag_ms: row.lag_ms, mechanism: row.mechanism });
      return [
        ...own.map((row) => ({
          ...at(row),
          bits: row[column],
          bits_low: row[`${column}_low`],
          bits_high: row[`${column}_high`],
        })),
        ...agreed ? lags.map(([row]) => ({ ...at(row), mechanism: "entropy H", bits: row.entropy })) : [],
      ];
    });
  });
  const spec = chartSpec(resultTable(long, provenance), {
    title: "Information about the position after each lag",
    x: "lag_ms",
    y: "bits",
    series: "mechanism",
    by: "panel",
    columns: 2,
    aspect: 0.6,
    yAxis: { label: "Information (bits)" },
    styles: { "entropy H": REFERENCE },
  });
  return figure({ ...spec, values: curves });
}
