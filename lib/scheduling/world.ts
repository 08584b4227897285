import type { Packet } from "../mechanisms/mechanism.ts";
import type { Row } from "../runtime/table.ts";

/** The server's running estimate of the client's error, in the terms of the paper's Figure 5. */
export interface Outlook {
  /** l: the frames until an update takes effect, as the server believes. */
  readonly delayFrames: number;
  readonly leastPerceivableError: number;
  /** The frame of each entity's last update. */
  readonly sentFrame: Int32Array;
  /** Portion A: the sum of the perceivable errors since that update arrived. */
  readonly past: Float64Array;
  /** Δ(t + d). */
  readonly distance: Float64Array;
  /** The frame's length times A + B. */
  readonly inconsistency: Float64Array;
}

/**
 * The entities of one run, seen three ways: as they are, as the server last sent them, and as the client shows them.
 * Its methods work on all entities at once, at the frame that it was last moved to.
 */
export interface World {
  readonly packetLength: number;
  /** Moves on to the next frame, the first being 0, and tells of each entity whose place a new one takes. */
  advance(frame: number, replaced: (entity: number) => void): void;
  /** Fills `out` with an update of the entity, and remembers it as the last. */
  send(entity: number, out: Packet): void;
  /** Lets the client extrapolate from this update. */
  show(entity: number, packet: Packet, sentFrame: number): void;
  speeds(out: Float64Array): void;
  /** Sets the outlook's `distance`. */
  predictDistances(outlook: Outlook): void;
  /** Adds this frame to the outlook's `past`, and sets its `distance` and `inconsistency`. */
  predictInconsistencies(outlook: Outlook): void;
  /** The distance from each shown position to the true one. */
  errors(out: Float64Array): void;
  /** Columns that describe an entity. */
  describe(entity: number): Row;
  /** For a world that runs a user's mechanism: what that threw, with the place in the recording. */
  failure?(error: unknown): Error;
}
