const LIMIT = 16;
const KNOTS_PER_UNIT = 64;
const KNOTS = Float64Array.from(
  { length: 2 * LIMIT * KNOTS_PER_UNIT + 1 },
  (_, knot) => Math.tanh(knot / KNOTS_PER_UNIT - LIMIT),
);

/**
 * Replaces `values` from `start` up to `end` by their hyperbolic tangents, to within 1e-11. Each is the addition
 * formula applied to the nearest tabulated knot and the small remainder, which is much faster than `Math.tanh`.
 */
export function tanhInPlace(values: Float64Array, start: number, end: number): void {
  const knots = KNOTS;
  for (let i = start; i < end; i++) {
    let x = values[i];
    if (x > LIMIT) x = LIMIT;
    else if (x < -LIMIT) x = -LIMIT;
    const knot = ((x + LIMIT) * KNOTS_PER_UNIT + 0.5) | 0;
    const rest = x - (knot * (1 / KNOTS_PER_UNIT) - LIMIT);
    const atKnot = knots[knot], ofRest = rest - rest * rest * rest * (1 / 3);
    values[i] = (atKnot + ofRest) / (1 + atKnot * ofRest);
  }
}
