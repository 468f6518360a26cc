import { rowStart, storedCount } from "./csr.js";
import { InputError } from "./errors.js";
import { isSparse, type Matrix } from "./types.js";

export interface Entry {
  readonly row: number;
  readonly col: number;
  readonly value: number;
}

/** The extremes of a matrix, the zeros that a sparse one leaves out included. */
export interface Range {
  readonly min: number;
  readonly max: number;
}

/** The first stored entry, in row order, that passes `test`. */
export function findEntry(matrix: Matrix, test: (value: number) => boolean): Entry | undefined {
  for (let row = 0; row < matrix.rows; row++) {
    const start = rowStart(matrix, row);
    for (let at = start, end = rowStart(matrix, row + 1); at < end; at++) {
      const value = matrix.data[at];
      if (test(value)) return { row, col: isSparse(matrix) ? matrix.indices[at] : at - start, value };
    }
  }
  return undefined;
}

/** The first zero in row order, stored or not. */
export function findZero(matrix: Matrix): Entry | undefined {
  if (!isSparse(matrix)) return findEntry(matrix, (value) => value === 0);
  const { rows, cols, indptr, indices, data } = matrix;
  for (let row = 0; row < rows; row++) {
    for (let col = 0, at = indptr[row]; col < cols; col++, at++) {
      if (at >= indptr[row + 1] || indices[at] !== col || data[at] === 0) return { row, col, value: 0 };
    }
  }
  return undefined;
}

/** Refuses NaN and infinities on the way. `name` starts the message, as in "nmf: X". */
export function finiteRange(matrix: Matrix, name: string): Range {
  const { data } = matrix;
  const stored = storedCount(matrix);
  let min = stored < matrix.rows * matrix.cols ? 0 : Number.POSITIVE_INFINITY;
  let max = -min;
  let hasNaN = false;
  for (let at = 0; at < stored; at++) {
    const value = data[at];
    if (value >= min && value <= max) continue;
    if (value < min) min = value;
    if (value > max) max = value;
    if (Number.isNaN(value)) hasNaN = true;
  }
  const bad = hasNaN || !Number.isFinite(max - min) ? findEntry(matrix, (value) => !Number.isFinite(value)) : undefined;
  if (bad) {
    throw new InputError(
      "not-finite",
      `${name} must be finite, but row ${bad.row}, column ${bad.col} is ${bad.value}; fill in that value or drop its row.`,
    );
  }
  return { min, max };
}

/** `remedy` ends the message. */
export function refuseNegative(matrix: Matrix, { min }: Range, name: string, remedy: string): void {
  const bad = min < 0 ? findEntry(matrix, (value) => value < 0) : undefined;
  if (!bad) return;
  throw new InputError(
    "negative-value",
    `${name} must be nonnegative, but row ${bad.row}, column ${bad.col} is ${bad.value}; ${remedy}.`,
  );
}

export function emptyRows(matrix: Matrix): number[] {
  const empty: number[] = [];
  for (let row = 0; row < matrix.rows; row++) {
    const end = rowStart(matrix, row + 1);
    let at = rowStart(matrix, row);
    while (at < end && matrix.data[at] === 0) at++;
    if (at === end) empty.push(row);
  }
  return empty;
}

export function emptyColumns(matrix: Matrix): number[] {
  const { rows, cols, data } = matrix;
  let empty = Array.from({ length: cols }, (_, col) => col);
  if (isSparse(matrix)) {
    const { indices } = matrix;
    const used = new Uint8Array(cols);
    for (let at = 0; at < indices.length; at++) if (data[at] !== 0) used[indices[at]] = 1;
    return empty.filter((col) => !used[col]);
  }
  for (let row = 0; row < rows && empty.length > 0; row++) empty = empty.filter((col) => data[row * cols + col] === 0);
  return empty;
}

/** The length of each row of `matrix / unit`. Dividing first keeps the squares in range. */
export function rowLengths(matrix: Matrix, unit = 1): Float64Array {
  const { rows, data } = matrix;
  const lengths = new Float64Array(rows);
  const factor = 1 / unit;
  for (let row = 0; row < rows; row++) {
    let sum = 0;
    for (let at = rowStart(matrix, row), end = rowStart(matrix, row + 1); at < end; at++) {
      const value = data[at] * factor;
      sum += value * value;
    }
    lengths[row] = Math.sqrt(sum);
  }
  return lengths;
}

/** The power of four nearest to `size`. Dividing by it, or by its root, rounds nothing. */
export function unitNear(size: number): number {
  return size > 0 ? 4 ** Math.max(-500, Math.min(500, Math.round(Math.log2(size) / 2))) : 1;
}
