import { zeros } from "../../matrix/dense.js";
import type { Dense, DenseMatrix } from "../../matrix/types.js";

export function keepLargest({ rows, cols, data }: DenseMatrix, width: number): Dense {
  const result = zeros(rows, cols);
  for (let first = 0; first < rows * cols; first += width) {
    let winner = first;
    for (let at = first + 1; at < first + width; at++) if (data[at] > data[winner]) winner = at;
    result.data[winner] = Math.max(data[winner], 0);
  }
  return result;
}
