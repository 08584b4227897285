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
  for (let i = 0; i < size; i++) {
    const row = i * size;
    for (let j = 0; j < i; j++) {
      factor[row + j] = (matrix[row + j] - dot(factor, row, factor, j * size, j)) / factor[j * size + j];
    }
    const pivot = matrix[row + i] + damping - dot(factor, row, factor, row, i);
    if (!(pivot > 0)) return false;
    factor[row + i] = Math.sqrt(pivot);
    x[i] = (b[i] - dot(factor, row, x, 0, i)) / factor[row + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    const row = i * size, value = x[i] /= factor[row + i];
    for (let j = 0; j < i; j++) x[j] -= factor[row + j] * value;
  }
  return true;
}

/** Four running sums, so that each addition need not wait for the last. */
function dot(a: Float64Array, aStart: number, b: Float64Array, bStart: number, length: number): number {
  let s0 = 0, s1 = 0, s2 = 0, s3 = 0, i = 0;
  for (; i + 3 < length; i += 4) {
    s0 += a[aStart + i] * b[bStart + i];
    s1 += a[aStart + i + 1] * b[bStart + i + 1];
    s2 += a[aStart + i + 2] * b[bStart + i + 2];
    s3 += a[aStart + i + 3] * b[bStart + i + 3];
  }
  for (; i < length; i++) s0 += a[aStart + i] * b[bStart + i];
  return s0 + s1 + s2 + s3;
}
