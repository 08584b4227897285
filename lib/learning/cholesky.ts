/**
 * Solves (A + damping·I) x = b for a symmetric A, of which only the lower triangle is read. `factor` is room for a
 * matrix of A's size. Returns false if the damped matrix is not positive definite.
 */
export function solveDamped(
  matrix: Float64Array,
  damping: number,
  b: Float64Array,
  x: Float64Array,
  factor: Float64Array,
): boolean {
  const size = b.length;
  for (let j = 0; j < size; j++) {
    const row = j * size;
    let pivot = matrix[row + j] + damping, rest = b[j];
    for (let k = 0; k < j; k++) {
      pivot -= factor[row + k] * factor[row + k];
      rest -= factor[row + k] * x[k];
    }
    if (!(pivot > 0)) return false;
    factor[row + j] = Math.sqrt(pivot);
    x[j] = rest / factor[row + j];
    fillColumn(matrix, factor, size, j);
  }
  for (let i = size - 1; i >= 0; i--) {
    const row = i * size, value = x[i] /= factor[row + i];
    for (let j = 0; j < i; j++) x[j] -= factor[row + j] * value;
  }
  return true;
}

/** Column j of the factor, below its diagonal. Four rows at a time share each load, and their sums do not wait. */
function fillColumn(matrix: Float64Array, factor: Float64Array, size: number, j: number): void {
  const row = j * size, last = (size - 1) * size, gain = 1 / factor[row + j];
  for (let r0 = row + size; r0 <= last; r0 += 4 * size) {
    const r1 = Math.min(r0 + size, last), r2 = Math.min(r1 + size, last), r3 = Math.min(r2 + size, last);
    let s0 = matrix[r0 + j], s1 = matrix[r1 + j], s2 = matrix[r2 + j], s3 = matrix[r3 + j];
    for (let k = 0; k < j; k++) {
      const value = factor[row + k];
      s0 -= factor[r0 + k] * value;
      s1 -= factor[r1 + k] * value;
      s2 -= factor[r2 + k] * value;
      s3 -= factor[r3 + k] * value;
    }
    factor[r0 + j] = s0 * gain;
    factor[r1 + j] = s1 * gain;
    factor[r2 + j] = s2 * gain;
    factor[r3 + j] = s3 * gain;
  }
}
