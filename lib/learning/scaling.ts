/** Equation (13) of McCoy et al. 2007 for each column: `centre` ± `radius` maps to ±1. A constant has radius 0. */
export interface Scaling {
  readonly centre: readonly number[];
  readonly radius: readonly number[];
}

/** A range this small beside the values is rounding error, which must not be blown up into a signal. */
const LEAST_RELATIVE_RADIUS = 1e-9;

/** The scaling that takes each column of these rows to [−1, 1]. */
export function fitScaling(rows: Float64Array, width: number): Scaling {
  const centre: number[] = [], radius: number[] = [];
  for (let column = 0; column < width; column++) {
    let low = Infinity, high = -Infinity;
    for (let i = column; i < rows.length; i += width) {
      low = Math.min(low, rows[i]);
      high = Math.max(high, rows[i]);
    }
    // Adding zero turns −0, which JSON cannot keep, into 0.
    const middle = (low + high) / 2 + 0, half = (high - low) / 2;
    centre.push(middle);
    radius.push(half > LEAST_RELATIVE_RADIUS * Math.abs(middle) ? half : 0);
  }
  return { centre, radius };
}

/** The rows in standard form. */
export function standardise(rows: Float64Array, { centre, radius }: Scaling): Float64Array {
  const width = centre.length, scaled = new Float64Array(rows.length);
  for (let column = 0; column < width; column++) {
    const middle = centre[column], gain = radius[column] > 0 ? 1 / radius[column] : 0;
    for (let i = column; i < rows.length; i += width) scaled[i] = (rows[i] - middle) * gain;
  }
  return scaled;
}
