import type { Csr, CsrMatrix, DenseMatrix, FloatArray, Matrix } from "./types.js";
import { isSparse } from "./types.js";

/** A factor for the whole matrix, or one for each row. */
export type RowScale = number | ArrayLike<number>;

export interface CsrArrays {
  readonly indptr: Int32Array;
  readonly indices: Int32Array;
  readonly data: FloatArray;
}

export function storedCount(matrix: Matrix): number {
  return isSparse(matrix) ? matrix.indptr[matrix.rows] : matrix.rows * matrix.cols;
}

/** Where a row's values lie in `data`, for either kind of matrix. */
export function rowStart(matrix: Matrix, row: number): number {
  return isSparse(matrix) ? matrix.indptr[row] : row * matrix.cols;
}

export function scaleOfRow(scale: RowScale, row: number): number {
  return typeof scale === "number" ? scale : scale[row];
}

export function allocateCsr(rows: number, cols: number, stored: number): Csr & CsrArrays {
  return {
    rows,
    cols,
    indptr: new Int32Array(rows + 1),
    indices: new Int32Array(stored),
    data: new Float64Array(stored),
  };
}

/** Writes into arrays of the caller's choosing, so that a back end can fill its own memory with no copy between. */
export function copyCsrInto(target: CsrArrays, { rows, indptr, indices, data }: Csr, scale: RowScale): void {
  const values = target.data;
  target.indptr.set(indptr);
  target.indices.set(indices.subarray(0, indptr[rows]));
  for (let row = 0; row < rows; row++) {
    const factor = scaleOfRow(scale, row);
    for (let at = indptr[row], end = indptr[row + 1]; at < end; at++) values[at] = data[at] * factor;
  }
}

/** Transposes rows `first` up to `end` into the same run of entries that they take in `matrix`. */
function transposeRows(target: CsrArrays, matrix: Csr, scale: RowScale, first: number, end: number): void {
  const { cols, indptr, indices, data } = matrix;
  const { indptr: starts, indices: targetIndices, data: values } = target;
  const next = new Int32Array(cols + 1);
  next[0] = indptr[first];
  for (let at = indptr[first], last = indptr[end]; at < last; at++) next[indices[at] + 1]++;
  for (let col = 0; col < cols; col++) next[col + 1] += next[col];
  starts.set(next);
  for (let row = first; row < end; row++) {
    const factor = scaleOfRow(scale, row);
    for (let at = indptr[row], last = indptr[row + 1]; at < last; at++) {
      const to = next[indices[at]]++;
      targetIndices[to] = row;
      values[to] = data[at] * factor;
    }
  }
}

/** If `target.indptr` has room for several sets of row starts, each gets an equal band of the transpose's columns. */
export function transposeCsrInto(target: CsrArrays, matrix: Csr, scale: RowScale): void {
  const { rows, cols } = matrix;
  const bands = target.indptr.length / (cols + 1);
  for (let band = 0; band < bands; band++) {
    const [first, end] = [band, band + 1].map((edge) => Math.floor((edge * rows) / bands));
    transposeRows({ ...target, indptr: target.indptr.subarray(band * (cols + 1)) }, matrix, scale, first, end);
  }
}

export function transposeCsr(matrix: Csr): Csr {
  const result = allocateCsr(matrix.cols, matrix.rows, storedCount(matrix));
  transposeCsrInto(result, matrix, 1);
  return result;
}

/** Sorts the columns of each row and combines those that repeat. */
export function canonicalCsr(matrix: Csr, combine: (first: number, second: number) => number): Csr {
  const { rows, cols, indptr, indices, data } = transposeCsr(transposeCsr(matrix));
  const result = allocateCsr(rows, cols, indices.length);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    for (let at = indptr[row]; at < indptr[row + 1]; at++) {
      if (at > indptr[row] && indices[at] === indices[at - 1]) {
        result.data[count - 1] = combine(result.data[count - 1], data[at]);
      } else {
        result.indices[count] = indices[at];
        result.data[count++] = data[at];
      }
    }
    result.indptr[row + 1] = count;
  }
  return { ...result, indices: result.indices.subarray(0, count), data: result.data.subarray(0, count) };
}

/** The elementwise larger of a square matrix and its transpose. Columns may come in any order. */
export function maxWithTranspose(matrix: Csr): Csr {
  const halves = [matrix, transposeCsr(matrix)];
  const both = allocateCsr(matrix.rows, matrix.cols, 2 * storedCount(matrix));
  let count = 0;
  for (let row = 0; row < matrix.rows; row++) {
    for (const { indptr, indices, data } of halves) {
      for (let at = indptr[row]; at < indptr[row + 1]; at++) {
        both.indices[count] = indices[at];
        both.data[count++] = data[at];
      }
    }
    both.indptr[row + 1] = count;
  }
  return canonicalCsr(both, Math.max);
}

export function csrFromDense({ rows, cols, data }: DenseMatrix): Csr {
  let stored = 0;
  for (let at = 0; at < rows * cols; at++) if (data[at] !== 0) stored++;
  const result = allocateCsr(rows, cols, stored);
  for (let row = 0, count = 0; row < rows; row++) {
    for (let col = 0; col < cols; col++) {
      if (data[row * cols + col] === 0) continue;
      result.indices[count] = col;
      result.data[count++] = data[row * cols + col];
    }
    result.indptr[row + 1] = count;
  }
  return result;
}

/** Entry (row, col) of a matrix whose columns are sorted; 0 where nothing is stored. */
export function csrEntry({ indptr, indices, data }: CsrMatrix, row: number, col: number): number {
  let low = indptr[row];
  let high = indptr[row + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (indices[middle] === col) return data[middle];
    if (indices[middle] < col) low = middle + 1;
    else high = middle;
  }
  return 0;
}
