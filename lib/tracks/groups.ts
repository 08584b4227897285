import { checkChoice } from "../runtime/checks.ts";
import { groupBy } from "../runtime/group_by.ts";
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

interface Part {
  readonly labels: Row;
  readonly track: Track;
}

/** Returns the grouping, which is "all" unless given. */
export function checkGrouping(by: unknown = "all"): Grouping {
  return checkChoice("The option by", by, GROUPINGS);
}

/** The parts of a dataset that have samples, in order of first appearance. */
export function groupsOf(data: Dataset, by: Grouping): Group[] {
  if (by === "all") return [{ labels: {}, data }];
  const parts = data.tracks.filter(({ segments }) => segments.length > 0).flatMap((track): Part[] => {
    const { entity, session, segments } = track;
    if (by !== "segment") {
      return [{ labels: { entity: { entity }, session: { session }, track: { entity, session } }[by], track }];
    }
    return segments.map((segment, index) => ({
      labels: { entity, session, segment: index + 1 },
      track: { ...track, segments: [segment] },
    }));
  });
  return groupBy(parts, ({ labels }) => Object.values(labels)).map((group) => ({
    labels: group[0].labels,
    data: { ...data, tracks: group.map(({ track }) => track) },
  }));
}
