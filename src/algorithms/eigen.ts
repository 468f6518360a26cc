// Eigenvectors of matrices about as small as the rank, on the host in float64.
import { denseFrom } from "../matrix/dense.js";
import type { Dense, DenseMatrix } from "../matrix/types.js";

/** Reduces A to a tridiagonal matrix by reflections. `basis` holds, in its rows, the vectors in which it is one. */
function tridiagonalise({ rows: size, data }: DenseMatrix): Record<"diagonal" | "beside" | "basis", Float64Array> {
  const A = new Float64Array(data);
  const basis = new Float64Array(size * size);
  for (let i = 0; i < size; i++) basis[i * size + i] = 1;
  const [v, w, beside] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)];
  for (let k = 0; k + 1 < size; k++) {
    const first = k + 1;
    let square = 0;
    for (let i = first; i < size; i++) square += A[k * size + i] ** 2;
    if (square === 0) continue;
    beside[k] = A[k * size + first] > 0 ? -Math.sqrt(square) : Math.sqrt(square);
    // Scaled so that the reflection is I - v v'.
    const length = Math.sqrt(square - beside[k] * A[k * size + first]);
    for (let i = first; i < size; i++) v[i] = (A[k * size + i] - (i === first ? beside[k] : 0)) / length;
    let vAv = 0;
    for (let i = first; i < size; i++) {
      let sum = 0;
      for (let j = first; j < size; j++) sum += A[i * size + j] * v[j];
      w[i] = sum;
      vAv += sum * v[i];
    }
    for (let i = first; i < size; i++) w[i] -= (vAv / 2) * v[i];
    for (let i = first; i < size; i++) for (let j = first; j < size; j++) A[i * size + j] -= v[i] * w[j] + w[i] * v[j];
    w.fill(0);
    for (let i = first; i < size; i++) for (let j = 0; j < size; j++) w[j] += v[i] * basis[i * size + j];
    for (let i = first; i < size; i++) for (let j = 0; j < size; j++) basis[i * size + j] -= v[i] * w[j];
  }
  return { diagonal: Float64Array.from({ length: size }, (_, i) => A[i * size + i]), beside, basis };
}

function rotateRows(basis: Float64Array, start: number, size: number, c: number, s: number): void {
  for (let at = start; at < start + size; at++) {
    const upper = basis[at];
    basis[at] = c * upper + s * basis[at + size];
    basis[at + size] = c * basis[at + size] - s * upper;
  }
}

/** Wilkinson's shift converges in two or three steps. The bound is for input that is not finite. */
const MAX_QR_STEPS_PER_VALUE = 50;

/** Eigenvalues from the largest down, with the eigenvectors as columns, by implicit QR steps. */
export function symmetricEigen(matrix: DenseMatrix): { values: number[]; vectors: Dense } {
  const size = matrix.rows;
  const { diagonal: d, beside: e, basis } = tridiagonalise(matrix);
  const negligible =
    Number.EPSILON * d.reduce((largest, value, i) => Math.max(largest, Math.abs(value) + Math.abs(e[i])), 0);
  for (let last = size - 1, steps = 0; last > 0 && steps < MAX_QR_STEPS_PER_VALUE * size; steps++) {
    let first = last;
    while (first > 0 && Math.abs(e[first - 1]) > negligible) first--;
    if (first === last) {
      last--;
      continue;
    }
    const half = (d[last - 1] - d[last]) / 2;
    const shift = d[last] - e[last - 1] ** 2 / (half + (half < 0 ? -1 : 1) * Math.hypot(half, e[last - 1]));
    let [x, bulge] = [d[first] - shift, e[first]];
    for (let i = first; i < last; i++) {
      const radius = Math.sqrt(x * x + bulge * bulge);
      const c = radius === 0 ? 1 : x / radius;
      const s = radius === 0 ? 0 : bulge / radius;
      if (i > first) e[i - 1] = radius;
      const moved = s * (s * (d[i + 1] - d[i]) + 2 * c * e[i]);
      e[i] = c * s * (d[i + 1] - d[i]) + (c * c - s * s) * e[i];
      d[i] += moved;
      d[i + 1] -= moved;
      x = e[i];
      bulge = s * e[i + 1];
      if (i + 1 < last) e[i + 1] *= c;
      rotateRows(basis, i * size, size, c, s);
    }
  }
  const order = Array.from(d.keys()).sort((i, j) => d[j] - d[i]);
  return {
    values: order.map((i) => d[i]),
    vectors: denseFrom(size, size, (row, col) => basis[order[col] * size + row]),
  };
}
