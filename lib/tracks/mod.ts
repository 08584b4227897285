export type { Axes } from "./axes.ts";
export type { Dataset, Track } from "./dataset.ts";
export { excerpt, type ExcerptOptions } from "./excerpt.ts";
export type { Grouping } from "./groups.ts";
export { type HeldOutSplit, holdOut } from "./hold_out.ts";
export { inspect } from "./inspect.ts";
export type { Segment } from "./segment.ts";
export { selectTracks } from "./select.ts";
export { toTable } from "./to_table.ts";
