import { checkNumber, checkOptionNames } from "../runtime/checks.ts";
import { InputError } from "../runtime/errors.ts";
import { VERSION } from "../runtime/package.ts";
import { type Provenance, provenanceOf, rowsOf, type Table } from "../runtime/table.ts";
import { type Block, drawLegend, drawRamp } from "./legend.ts";
import { drawPanels } from "./panels.ts";
import type { FigureSpec } from "./spec.ts";
import { element, escapeMarkup, lineHeight, shifted, textLines } from "./svg.ts";
import { THEME } from "./theme.ts";
import { loadToolkit, type Toolkit } from "./toolkit.ts";

/** How to draw a figure. */
export interface DrawOptions {
  /** At 96 pixels to the inch. Text keeps its size, and panels rearrange. */
  readonly widthPx?: number;
  /** Whether the title and the dataset's name stand above it; true unless given. Simulated data is always labelled. */
  readonly heading?: boolean;
}

/** A figure with the values that it shows. A notebook displays it, and `saveFigure` writes it. */
export interface Figure {
  readonly title: string;
  readonly values: Table;
  readonly provenance?: Provenance;
  /** The figure as one standalone SVG. */
  svg(options?: DrawOptions): Promise<string>;
}

const PADDING_PX = 4, SCREEN_ZOOM = 1.3;

/** A figure from its panels. Nothing is drawn, or loaded, until it is shown or saved. */
export function figure(spec: FigureSpec): Figure {
  const { title, values } = spec, rows = rowsOf(values), provenance = spec.provenance ?? provenanceOf(values);
  if (spec.panels.length === 0) throw new InputError(`"${title}" has nothing to show. Give it a table with rows.`);
  const simulated = provenance?.simulated === true || rows.some((row) => row.simulated === true);
  const svg = async (options: DrawOptions = {}): Promise<string> => {
    checkOptionNames("svg", options, ["widthPx", "heading"]);
    const asked = options.widthPx ?? spec.widthPx ?? (spec.panels.length > 1 ? 672 : 440);
    const width = checkNumber("The figure's width, in pixels,", asked, { least: 200, most: 10000 });
    const source = [provenance?.dataset, simulated && "simulated data"].filter(Boolean).join(", ");
    const heading = options.heading === false
      ? (simulated ? "Simulated data" : "")
      : title + (source && ` (${source})`);
    return draw({ ...spec, provenance }, heading, width, await loadToolkit());
  };
  const display = async (): Promise<Record<string, string>> => ({
    "image/svg+xml": zoomed(await svg(), SCREEN_ZOOM),
    "text/plain": `Figure: ${title}${simulated ? " (simulated data)" : ""}`,
  });
  return Object.defineProperty({ title, values, provenance, svg }, Symbol.for("Jupyter.display"), { value: display });
}

function draw(spec: FigureSpec, heading: string, width: number, toolkit: Toolkit): string {
  const inner = width - 2 * PADDING_PX;
  const paragraph = (text: string, px: number, fill?: string): Block => {
    const lines = toolkit.wrap(text, px, inner);
    return { markup: textLines(0, 0, lines, { px, fill }), height: lines.length * lineHeight(px) };
  };
  const blocks = [
    paragraph(heading, THEME.headingPx),
    drawLegend(spec.legend ?? [], inner, toolkit),
    drawPanels(spec, inner, toolkit),
    ...spec.ramp ? [drawRamp(spec.ramp, inner, toolkit)] : [],
    paragraph(spec.note ?? "", THEME.tickPx, THEME.muted),
  ];
  let markup = "", top = PADDING_PX;
  for (const block of blocks.filter(({ height }) => height > 0)) {
    markup += shifted(PADDING_PX, top, block.markup);
    top += block.height + PADDING_PX;
  }
  return standalone(markup, width, Math.ceil(top), spec.title, spec.provenance);
}

/** An SVG document on white paper, which records where it came from. */
export function standalone(markup: string, width: number, height: number, title: string, from?: Provenance): string {
  const head = element("title", {}, escapeMarkup(title)) +
    element("metadata", {}, escapeMarkup(JSON.stringify({ reckonlab: VERSION, ...from })).replaceAll("&#34;", '"')) +
    element("rect", { width, height, fill: THEME.paper });
  const font = { "font-family": THEME.fontFamily, "font-size": THEME.tickPx, fill: THEME.ink };
  const root = { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox: `0 0 ${width} ${height}`, role: "img" };
  return `${element("svg", { ...root, ...font }, `\n${head}\n${markup}`)}\n`;
}

/** The same SVG, shown larger. */
export function zoomed(svg: string, zoom: number): string {
  const scaled = (length: string): number => Math.round(Number(length) * zoom);
  return svg.replace(/width="([\d.]+)" height="([\d.]+)"/, (_, w, h) => `width="${scaled(w)}" height="${scaled(h)}"`);
}
