import { expect } from "vitest";
import { seededRandom } from "../../src/matrix/random.ts";

/** Rank 2, with clusters {0, 1} and {2, 3}. */
export const B = [
  [2, 1, 0, 0],
  [4, 2, 0, 0],
  [0, 0, 1, 3],
  [0, 0, 2, 6],
];

export function dense(rows, cols, entry) {
  return {
    rows,
    cols,
    data: Float64Array.from({ length: rows * cols }, (_, at) => entry(Math.floor(at / cols), at % cols)),
  };
}

export function fromRows(rows) {
  return Array.isArray(rows) ? dense(rows.length, rows[0].length, (row, col) => rows[row][col]) : rows;
}

export function toRows({ rows, cols, data }) {
  return Array.from({ length: rows }, (_, row) => Array.from(data.subarray(row * cols, (row + 1) * cols)));
}

export function toCsr(matrix) {
  const { rows, cols, data } = fromRows(matrix);
  const csr = { indptr: [0], indices: [], data: [] };
  for (let at = 0; at < data.length; at++) {
    if (data[at] !== 0) csr.indices.push(at % cols);
    if (data[at] !== 0) csr.data.push(data[at]);
    if (at % cols === cols - 1) csr.indptr.push(csr.data.length);
  }
  return {
    rows,
    cols,
    indptr: Int32Array.from(csr.indptr),
    indices: Int32Array.from(csr.indices),
    data: Float64Array.from(csr.data),
  };
}

export function scaled(matrix, factor) {
  const plain = fromRows(matrix);
  return { ...plain, data: plain.data.map((value) => value * factor) };
}

export function uniform(rows, cols, seed, low = 0, high = 1) {
  const random = seededRandom(seed);
  return dense(rows, cols, () => Math.fround(low + (high - low) * random()));
}

export function multiply(A, C) {
  return dense(A.rows, C.cols, (row, col) => {
    let sum = 0;
    for (let j = 0; j < A.cols; j++) sum += A.data[row * A.cols + j] * C.data[j * C.cols + col];
    return sum;
  });
}

export function relativeError(X, { W, H }) {
  const { data } = fromRows(X);
  const model = multiply(W, H).data;
  const squares = (term) => data.reduce((sum, value, at) => sum + term(value, at) ** 2, 0);
  return Math.sqrt(squares((value, at) => value - model[at]) / squares((value) => value));
}

/** Each cluster uses its own columns, over noise in some of the others. */
export function planted(rows, cols, clusters, seed = 1) {
  const random = seededRandom(seed);
  const truth = Array.from({ length: rows }, (_, row) => row % clusters);
  const X = dense(rows, cols, (row, col) =>
    col % clusters === truth[row] ? 1 + random() : random() < 0.3 ? 0.4 * random() : 0,
  );
  return { X, truth };
}

/** The largest difference, as a share of the largest expected value. NaN if there is one. */
export function distance(actual, expected) {
  const [got, wanted] = [actual, expected].map((values) =>
    Array.isArray(values[0]) ? values.flat() : (values.data ?? values),
  );
  expect(got.length).toBe(wanted.length);
  let [difference, size] = [0, Number.MIN_VALUE];
  for (let at = 0; at < got.length; at++) {
    difference = Math.max(difference, Math.abs(got[at] - wanted[at]));
    size = Math.max(size, Math.abs(wanted[at]));
  }
  return difference / size;
}
