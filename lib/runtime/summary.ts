import type { Table } from "./table.ts";

/** How a large value, such as a dataset or a bank, introduces itself in a notebook. */
export interface Summary {
  readonly title: string;
  readonly lines: readonly string[];
  readonly table?: Table;
}

type Renderer = (summary: Summary) => Record<string, string>;

let render: Renderer = ({ title, lines }) => ({ "text/plain": [title, ...lines].join("\n") });

/** Sets how summaries become Jupyter's MIME bundles. */
export function setSummaryRenderer(renderer: Renderer): void {
  render = renderer;
}

/** Lets a notebook show `value` by its summary. The value stays plain data: it clones and serialises as before. */
export function withSummary<T extends object>(value: T, summarise: (value: T) => Summary): T {
  const display = (): Record<string, string> => render(summarise(value));
  return Object.defineProperty(value, Symbol.for("Jupyter.display"), { value: display, configurable: true });
}
