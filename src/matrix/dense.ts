import type { Dense, DenseMatrix } from "./types.js";

export function zeros(rows: number, cols: number): DenseMatrix<Float64Array> {
  return { rows, cols, data: new Float64Array(rows * cols) };
}

export function denseFrom(rows: number, cols: number, entry: (row: number, col: number) => number): Dense {
  const data = new Float64Array(rows * cols);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let col = 0; col < cols; col++) data[at++] = entry(row, col);
  }
  return { rows, cols, data };
}

export function transposeDense({ rows, cols, data }: DenseMatrix): Dense {
  return denseFrom(cols, rows, (row, col) => data[col * cols + row]);
}

export function pickRows({ cols, data }: DenseMatrix, picks: ArrayLike<number>): Dense {
  return denseFrom(picks.length, cols, (row, col) => data[picks[row] * cols + col]);
}
