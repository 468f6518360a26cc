function gramOf(rank, length, entry) {
  const gram = new Float64Array(rank * rank);
  for (let at = 0; at < length; at++) {
    for (let i = 0; i < rank; i++) for (let j = 0; j < rank; j++) gram[i * rank + j] += entry(at, i) * entry(at, j);
  }
  return gram;
}

/** ‖X − W H‖ / ‖X‖ for a CSR X, in float64 and with none of the library's code. */
export function sparseRelativeError({ rows, cols, indptr, indices, data }, { W, H }) {
  const rank = W.cols;
  const coefficient = (row, j) => W.data[row * rank + j];
  const component = (col, j) => H.data[j * cols + col];
  let squaredNorm = 0;
  let overlap = 0;
  for (let row = 0; row < rows; row++) {
    for (let at = indptr[row]; at < indptr[row + 1]; at++) {
      squaredNorm += data[at] ** 2;
      for (let j = 0; j < rank; j++) overlap += data[at] * coefficient(row, j) * component(indices[at], j);
    }
  }
  const gramOfH = gramOf(rank, cols, component);
  const squaredProduct = gramOf(rank, rows, coefficient).reduce((sum, value, at) => sum + value * gramOfH[at], 0);
  return Math.sqrt((squaredNorm - 2 * overlap + squaredProduct) / squaredNorm);
}
