import { zeros } from "./dense.js";
import type { Dense, DenseMatrix } from "./types.js";

/**
 * A matrix T for which Y T is orthonormal, given G = Y'Y. `shift`, relative to the diagonal, keeps the Cholesky factor
 * defined when Y has dependent columns; those directions come out short.
 */
export function whitening({ rows: size, data: G }: DenseMatrix, shift: number): Dense {
  const lengths = Float64Array.from({ length: size }, (_, j) => Math.sqrt(G[j * size + j]) || 1);
  const L = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = G[i * size + j] / (lengths[i] * lengths[j]);
      for (let p = 0; p < j; p++) rest -= L[i * size + p] * L[j * size + p];
      L[i * size + j] = i === j ? Math.sqrt(Math.max(rest, 0) + shift) : rest / L[j * size + j];
    }
  }
  // Row i of the result is column i of the inverse of L.
  const T = zeros(size, size);
  for (let i = 0; i < size; i++) {
    for (let j = i; j < size; j++) {
      let rest = i === j ? 1 / lengths[i] : 0;
      for (let p = i; p < j; p++) rest -= L[j * size + p] * T.data[i * size + p];
      T.data[i * size + j] = rest / L[j * size + j];
    }
  }
  return T;
}
