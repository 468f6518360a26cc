import { SWEEP_FLOOR } from "../../expression/primitives.js";
import type { Dense, DenseMatrix } from "../../matrix/types.js";

/** B[row, j] less what the other columns of Z already explain. */
function remainder(Z: DenseMatrix, B: DenseMatrix, Q: DenseMatrix, row: number, j: number): number {
  const k = Z.cols;
  let value = B.data[row * k + j];
  for (let other = 0; other < k; other++) if (other !== j) value -= Z.data[row * k + other] * Q.data[j * k + other];
  return value;
}

function copyOf({ rows, cols, data }: DenseMatrix): Dense {
  return { rows, cols, data: new Float64Array(data) };
}

export function sweep([start, B, Q, shift]: readonly DenseMatrix[], repeats: number): Dense {
  const Z = copyOf(start);
  for (let row = 0; row < Z.rows; row++) {
    for (let turn = 0; turn < repeats * Z.cols; turn++) {
      const j = turn % Z.cols;
      const divisor = Q.data[j * Z.cols + j] + shift.data[row];
      if (divisor > SWEEP_FLOOR) Z.data[row * Z.cols + j] = Math.max(remainder(Z, B, Q, row, j) / divisor, 0);
    }
  }
  return Z;
}

export function unitSweep([start, B, Q]: readonly DenseMatrix[]): Dense {
  const Z = copyOf(start);
  for (let j = 0; j < Z.cols; j++) {
    const column = Float64Array.from({ length: Z.rows }, (_, row) => Math.max(remainder(Z, B, Q, row, j), 0));
    const squaredLength = column.reduce((sum, value) => sum + value * value, 0);
    if (squaredLength <= SWEEP_FLOOR) continue;
    for (let row = 0; row < Z.rows; row++) Z.data[row * Z.cols + j] = column[row] / Math.sqrt(squaredLength);
  }
  return Z;
}
