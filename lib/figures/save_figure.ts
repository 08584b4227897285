import { InputError, quote } from "../runtime/errors.ts";
import { writeWhole } from "../runtime/files.ts";
import type { DrawOptions, Figure } from "./figure.ts";
import { formatTable } from "./table_text.ts";

/**
 * Writes a figure as `<path>.svg`, and its values as `<path>.csv`. Returns the paths written.
 *
 * ```ts
 * import { deadReckoning, loadDataset, packetsFigure, replay, saveFigure } from "reckonlab";
 *
 * const results = replay(await loadDataset("nexuiz"), { mechanisms: [deadReckoning(1)] });
 * await saveFigure(packetsFigure(results), "packets");
 * ```
 */
export async function saveFigure(figure: Figure, path: string, options: DrawOptions = {}): Promise<string[]> {
  if (typeof figure?.svg !== "function") throw new InputError("saveFigure needs a figure first, then a path.");
  if (typeof path !== "string" || path === "") throw new InputError(`The path is ${quote(path)}. Name a file.`);
  const stem = path.replace(/\.svg$/i, "");
  await writeWhole(`${stem}.svg`, await figure.svg(options));
  await writeWhole(`${stem}.csv`, formatTable(figure.values, "csv"));
  return [`${stem}.svg`, `${stem}.csv`];
}
