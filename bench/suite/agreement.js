// Checks that come before timing, in float64 and with none of the engine's code.

/** Throws unless two arrays are within `tolerance` of each other, relative to the length of `expected`. */
export function expectClose(what, actual, expected, tolerance) {
  let [difference, size] = [0, 0];
  for (let at = 0; at < expected.length; at++) {
    difference += (actual[at] - expected[at]) ** 2;
    size += expected[at] ** 2;
  }
  const relative = Math.sqrt(difference / size);
  if (actual.length === expected.length && relative <= tolerance) return;
  throw new Error(`${what} disagree by ${relative.toPrecision(2)}, and ${tolerance} is allowed.`);
}

function transposed({ rows, cols, data }) {
  const result = new Float64Array(data.length);
  for (let row = 0; row < rows; row++) {
    for (let col = 0; col < cols; col++) result[col * rows + row] = data[row * cols + col];
  }
  return result;
}

function gram(data, rank) {
  const result = new Float64Array(rank * rank);
  for (let start = 0; start < data.length; start += rank) {
    for (let i = 0; i < rank; i++) {
      for (let j = 0; j < rank; j++) result[i * rank + j] += data[start + i] * data[start + j];
    }
  }
  return result;
}

/** ‖X − W H‖ / ‖X‖, expanded so that sparse data stays sparse. */
export function relativeError({ rows, cols, indptr, indices, data }, { W, H }) {
  const rank = W.cols;
  const [left, right] = [W.data, transposed(H)];
  let [squaredNorm, overlap] = [0, 0];
  for (let row = 0; row < rows; row++) {
    const [start, end] = indptr ? [indptr[row], indptr[row + 1]] : [row * cols, (row + 1) * cols];
    for (let at = start; at < end; at++) {
      const col = indices ? indices[at] : at - start;
      let model = 0;
      for (let j = 0; j < rank; j++) model += left[row * rank + j] * right[col * rank + j];
      squaredNorm += data[at] ** 2;
      overlap += data[at] * model;
    }
  }
  const rightGram = gram(right, rank);
  const modelNorm = gram(left, rank).reduce((sum, value, at) => sum + value * rightGram[at], 0);
  return Math.sqrt((squaredNorm - 2 * overlap + modelNorm) / squaredNorm);
}
