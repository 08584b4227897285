import { checkLimit } from "./limits.ts";
import { flag, type ReadingLog, roughly } from "./reading_log.ts";
import {
  distance,
  quantileOf,
  type Regularity,
  type Run,
  runsByTrack,
  sampleSteps,
  sliceRun,
  waitsOf,
} from "./recording.ts";

const GAP_STEPS = 5;
const LEAST_GAP_SECONDS = 0.25;
/** A teleport is this many times faster than both the track's fast steps and the steps around it. */
const TELEPORT_FACTOR = 4;
const FAST_QUANTILE = 0.95;
/** With fewer steps than this, a track is judged by the whole recording's. */
const LEAST_OWN_WAITS = 10, LEAST_OWN_MOVES = 40;

/** Ordered runs, cut at each gap and teleport. */
export function cutRuns(runs: readonly Run[], options: Regularity, log: ReadingLog): Run[] {
  const { maxGapSeconds, maxSpeed } = options, pieces: Run[] = [];
  const pooledWait = quantileOf(waitsOf(runs), 0.5), pooledSpeeds = speedsOf(runs, pooledWait);
  let gaps = 0, teleports = 0, longestAllowed = 0, shortestAllowed = Infinity;
  for (const track of runsByTrack(runs)) {
    const waits = waitsOf(track), wait = waits.length >= LEAST_OWN_WAITS ? quantileOf(waits, 0.5) : pooledWait;
    const gapSeconds = maxGapSeconds === "off"
      ? Infinity
      : maxGapSeconds ?? track[0].preset?.maxGapSeconds ?? Math.max(GAP_STEPS * wait, LEAST_GAP_SECONDS);
    const speeds = speedsOf(track, wait);
    const fast = quantileOf(speeds.length >= LEAST_OWN_MOVES ? speeds : pooledSpeeds, FAST_QUANTILE);
    for (const run of track) {
      const { seconds } = run, searching = maxSpeed === undefined ? !run.segmented : maxSpeed !== "off";
      const isTeleport = (row: number): boolean => {
        const speed = speedAt(run, row, wait);
        if (typeof maxSpeed === "number") return speed > maxSpeed;
        return speed > TELEPORT_FACTOR * fast && speed > TELEPORT_FACTOR * speedAround(run, row, wait);
      };
      let start = 0;
      for (let row = 1; row <= seconds.length; row++) {
        if (row < seconds.length) {
          if (seconds[row] - seconds[row - 1] > gapSeconds * (1 + 1e-4)) {
            gaps++;
            longestAllowed = Math.max(longestAllowed, gapSeconds);
            shortestAllowed = Math.min(shortestAllowed, gapSeconds);
          } else if (searching && isTeleport(row)) teleports++;
          else continue;
        }
        checkLimit("segments", pieces.push(sliceRun(run, start, row)), "The data has", CUT_LESS);
        start = row;
      }
    }
  }
  const span = [...new Set([shortestAllowed, longestAllowed].map(roughly))].join(" to ");
  log.count(gaps, "gap", `Cut at # of over ${span} s. Set that with ${flag("maxGapSeconds")}.`);
  const pace = typeof maxSpeed === "number" ? `over ${maxSpeed} a second` : "far faster than the rest of the track";
  log.count(teleports, "teleport", `Cut at #: steps ${pace}. Set the speed, or off, with ${flag("maxSpeed")}.`);
  return pieces;
}

const CUT_LESS = `Read fewer files at once, or cut less with ${flag("maxGapSeconds")} and ${flag("maxSpeed")}.`;

/** Rows that a logger stamped in a burst would seem fast, so no step counts as shorter than the usual one. */
function speedAt(run: Run, row: number, usualWait: number): number {
  return distance(run, row - 1, row) / Math.max(run.seconds[row] - run.seconds[row - 1], usualWait);
}

function speedsOf(runs: readonly Run[], usualWait: number): Float64Array {
  return sampleSteps(runs, (run, row) => speedAt(run, row, usualWait) || NaN);
}

/** The second fastest of the four nearest steps, since a stray point is left as fast as it is reached. */
function speedAround(run: Run, row: number, usualWait: number): number {
  const near = [row - 2, row - 1, row + 1, row + 2].filter((each) => each >= 1 && each < run.seconds.length);
  const speeds = near.map((each) => speedAt(run, each, usualWait)).sort((a, b) => b - a);
  return speeds[speeds.length > 2 ? 1 : 0] ?? 0;
}
