/** Equation (12): the bandwidth that is best for Gaussian data of this many dimensions. */
export function paperBandwidth(dimensions: number, samples: number): number {
  return (4 / ((dimensions + 2) * samples)) ** (1 / (dimensions + 4));
}

/** The tables end this many standard deviations out. */
export const TAIL = 6;
const STEPS = 256;

const KERNEL = Float64Array.from({ length: TAIL * TAIL * STEPS }, (_, i) => Math.exp(-(i + 0.5) / STEPS / 2));

/** exp(−w / 2) of equation (11), to a thousandth of itself, for a squared distance w in bandwidths. */
export function kernelWeight(squared: number): number {
  return squared < TAIL * TAIL ? KERNEL[(squared * STEPS) | 0] : 0;
}

const CUMULATIVE = ((): Float64Array => {
  const table = new Float64Array(2 * TAIL * STEPS + 2);
  for (let i = 1; i < table.length; i++) table[i] = table[i - 1] + Math.exp(-(((i - 0.5) / STEPS - TAIL) ** 2) / 2);
  return table.map((sum) => sum / table[table.length - 1]);
})();

/** The standard Gaussian's mass below z. */
export function massBelow(z: number): number {
  if (z <= -TAIL) return 0;
  if (z >= TAIL) return 1;
  const place = (z + TAIL) * STEPS, i = place | 0;
  return CUMULATIVE[i] + (place - i) * (CUMULATIVE[i + 1] - CUMULATIVE[i]);
}
