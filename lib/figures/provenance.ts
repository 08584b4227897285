import { VERSION } from "../runtime/package.ts";
import { type Provenance, provenanceOf, type Table } from "../runtime/table.ts";
import { formatTable } from "./table_text.ts";

/**
 * What every export records, as one line of JSON: the version, and the dataset, fingerprint, seed and settings. It is
 * plain ASCII without `<`, `>`, `&` or `%`, so it is inert in XML, in an HTML comment and in a LaTeX file.
 */
export function provenanceJson(provenance?: Provenance): string {
  // JSON has no infinity, and null would hide that a limit was switched off.
  const json = JSON.stringify(
    { reckonlab: VERSION, ...provenance },
    (_, value) => value === Infinity ? "Infinity" : value,
  );
  return json.replace(/[^ -~]|[<>&%]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A table as CSV, with its provenance in the first row of a last column. Comment lines would trip most readers. */
export function csvWithProvenance(table: Table, provenance: Provenance | undefined = provenanceOf(table)): string {
  let name = "provenance";
  while (table.columnNames().includes(name)) name += "_";
  const plain = table.ungroup().reify(), json = provenanceJson(provenance);
  const column = Array.from({ length: plain.numRows() }, (_, row) => row === 0 ? json : null);
  return formatTable(plain.assign({ [name]: column }), "csv");
}
