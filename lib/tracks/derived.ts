import { makeSegment, type Samples, type Segment } from "./segment.ts";

/**
 * A segment in which columns that merely repeat what we derive, as those of `toTable` do, count as derived again. They
 * are then derived anew at a cut, so that a round trip changes no result.
 */
export function segmentFrom(samples: Samples, tickSeconds: number): Segment {
  const { position, velocity: given = [] } = samples;
  const velocity = given.map((column, axis) =>
    column && position[axis] && isDifference(column, position[axis], tickSeconds) ? undefined : column
  );
  const flat = given[2] && !velocity[2] && position[2]!.every((z) => z === 0);
  const plain = { ...samples, position: flat ? position.slice(0, 2) : position, velocity };
  const { yawRadians } = samples, segment = makeSegment(plain, tickSeconds);
  if (!yawRadians || !isDirection(yawRadians, segment)) return segment;
  return makeSegment({ ...plain, yawRadians: undefined }, tickSeconds);
}

function isDifference(velocity: Float64Array, position: Float64Array, tickSeconds: number): boolean {
  return velocity.every((value, i) =>
    Math.abs(value - (i === 0 ? 0 : (position[i] - position[i - 1]) / tickSeconds)) <= 1e-12 * Math.abs(value)
  );
}

function isDirection(yawRadians: Float64Array, { velocity: [vx, vy] }: Segment): boolean {
  let last = 0;
  return yawRadians.every((yaw, i) => {
    if (vx[i] !== 0 || vy[i] !== 0) last = Math.atan2(vy[i], vx[i]);
    return Math.abs(yaw - last) <= 1e-12;
  });
}
