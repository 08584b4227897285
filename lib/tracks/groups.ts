import { checkChoice } from "../runtime/checks.ts";
import type { Row } from "../runtime/table.ts";
import type { Dataset, Track } from "./dataset.ts";

/** What a result's rows are split by. A track is one entity in one session. */
export type Grouping = "all" | "entity" | "session" | "track" | "segment";

export const GROUPINGS: readonly Grouping[] = ["all", "entity", "session", "track", "segment"];

/** A part of a dataset, with the cells that name it in a result. */
export interface Group {
  readonly labels: Row;
  readonly data: Dataset;
}

/** Returns the grouping, which is "all" unless given. */
export function checkGrouping(by: unknown = "all"): Grouping {
  return checkChoice("The option by", by, GROUPINGS);
}

/** The parts of a dataset that have samples, in order of first appearance. */
export function groupsOf(data: Dataset, by: Grouping): Group[] {
  if (by === "all") return [{ labels: {}, data }];
  const groups = new Map<string, { labels: Row; data: Dataset & { tracks: Track[] } }>();
  const add = (labels: Row, track: Track): void => {
    const key = JSON.stringify(labels);
    if (!groups.has(key)) groups.set(key, { labels, data: { ...data, tracks: [] } });
    groups.get(key)!.data.tracks.push(track);
  };
  for (const track of data.tracks.filter(({ segments }) => segments.length > 0)) {
    const { entity, session, segments } = track;
    if (by !== "segment") add({ entity: { entity }, session: { session }, track: { entity, session } }[by], track);
    else {segments.forEach((each, index) =>
        add({ entity, session, segment: index + 1 }, { ...track, segments: [each] })
      );}
  }
  return [...groups.values()];
}
