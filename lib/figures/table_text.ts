import { type Cell, rowsOf, type Table } from "../runtime/table.ts";

export const TABLE_FORMATS = ["table", "csv", "json", "markdown", "latex"] as const;

/** `table` is aligned text. `csv` and `json` keep every digit; the others round for reading. */
export type TableFormat = typeof TABLE_FORMATS[number];

/** A table as text, ending in a line break. */
export function formatTable(table: Table, format: TableFormat = "table"): string {
  const rows = rowsOf(table), names = table.columnNames();
  if (format === "json") return `${JSON.stringify(rows, null, 2)}\n`;
  const numeric = names.map((name) => rows.every((row) => row[name] === null || typeof row[name] === "number"));
  const grid = (write: (cell: Cell) => string): string[][] =>
    [names, ...rows.map((row) => names.map((name) => row[name]))].map((cells) => cells.map(write));
  const lines = (): string[] => {
    if (format === "csv") return grid(csvCell).map((cells) => cells.join(","));
    if (format === "markdown") {
      const [header, ...body] = grid((cell) => readable(cell).replace(/[\\`*_[\]<>|&$~]/g, "\\$&"));
      return [header, numeric.map((right) => right ? "---:" : "---"), ...body].map((cells) =>
        `| ${cells.join(" | ")} |`
      );
    }
    if (format === "latex") {
      const [header, ...body] = grid(latexCell).map((cells) => `${cells.join(" & ")} \\\\`);
      const begin = `\\begin{tabular}{${numeric.map((right) => right ? "r" : "l").join("")}}`;
      return [begin, "\\toprule", header, "\\midrule", ...body, "\\bottomrule", "\\end{tabular}"];
    }
    const cells = grid(readable), widths = names.map((_, i) => cells.reduce((w, row) => Math.max(w, row[i].length), 0));
    return cells.map((row) =>
      row.map((cell, i) => numeric[i] ? cell.padStart(widths[i]) : cell.padEnd(widths[i])).join("  ").trimEnd()
    );
  };
  return `${lines().join("\n")}\n`;
}

/** A cell on one line, with four significant digits but never fewer than its whole part has. */
export function readable(cell: Cell): string {
  if (typeof cell !== "number") return `${cell ?? ""}`.replace(/\p{Cc}/gu, " ");
  return `${Math.abs(cell) >= 1000 ? Math.round(cell) : Number(cell.toPrecision(4))}`;
}

function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return `${cell ?? ""}`;
  // A spreadsheet would run these as formulas.
  const text = /^[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const LATEX_NAMES: Readonly<Record<string, string>> = {
  "\\": "backslash",
  "~": "asciitilde",
  "^": "asciicircum",
  "<": "less",
  ">": "greater",
  "|": "bar",
};

function latexCell(cell: Cell): string {
  return readable(cell).replace(/[\\~^<>|&%$#_{}]/g, (c) => c in LATEX_NAMES ? `\\text${LATEX_NAMES[c]}{}` : `\\${c}`);
}
