import { type ColumnTable, table } from "arquero";
import { InputError } from "./errors.ts";

/** An Arquero table. Every result is one, with a row for each observation. */
export type Table = ColumnTable;

/** One value of a result. Null stands for a value that does not apply or cannot be known; NaN never appears. */
export type Cell = string | number | boolean | null;

export type Row = Readonly<Record<string, Cell>>;

/** Where a result came from. */
export interface Provenance {
  readonly dataset: string;
  readonly fingerprint?: string;
  readonly simulated: boolean;
  /** The unit of length, where it is known. */
  readonly unit?: string;
  readonly seed?: number;
  /** The options in force, defaults included, as plain data. */
  readonly settings: Readonly<Record<string, unknown>>;
}

/**
 * A table of rows that carries its provenance as an Arquero parameter, so that tables derived from it do too. Results
 * from simulated data get a `simulated` column as well, which survives any export.
 */
export function resultTable(rows: readonly object[], provenance?: Provenance, columns: readonly string[] = []): Table {
  const names = new Set(columns);
  for (const row of rows) for (const name in row) names.add(name);
  const entries = [...names].map((name) => [name, rows.map((row) => (row as Row)[name] ?? null)]);
  return columnTable(Object.fromEntries(entries), provenance);
}

/** As `resultTable`, from whole columns. */
export function columnTable(columns: Readonly<Record<string, ArrayLike<Cell>>>, provenance?: Provenance): Table {
  const length = Object.values(columns)[0]?.length ?? 0;
  const all = provenance?.simulated ? { ...columns, simulated: new Array(length).fill(true) } : columns;
  const result = table(all as Record<string, Cell[]>);
  return provenance ? result.params({ provenance }) as Table : result;
}

/** Whether a value is an Arquero table, from any copy of Arquero. */
export function isTable(value: unknown): value is Table {
  return typeof (value as Table | undefined)?.columnNames === "function";
}

/**
 * The provenance of a result, or of a table derived from one.
 *
 * ```ts
 * import { inspect, loadDataset, provenanceOf } from "reckonlab";
 * console.log(provenanceOf(inspect(await loadDataset("nexuiz")))?.fingerprint);
 * ```
 */
export function provenanceOf(result: Table): Provenance | undefined {
  return (result.params() as { provenance?: Provenance } | undefined)?.provenance;
}

/** The rows of a table that must have the named columns. `source` names a function whose result has them. */
export function rowsOf<T = Row>(result: Table, columns: readonly (keyof T & string)[] = [], source?: string): T[] {
  const remedy = source ? `Give it the result of ${source}.` : "Give it an Arquero table.";
  if (!isTable(result)) throw new InputError(`A table is needed here. ${remedy}`);
  const missing = columns.filter((name) => !result.columnNames().includes(name));
  if (missing.length > 0) throw new InputError(`The table has no column ${missing.join(", ")}. ${remedy}`);
  return result.ungroup().objects() as T[];
}
