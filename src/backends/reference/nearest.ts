import type { Primitives } from "../../expression/primitives.js";
import { rowStart } from "../../matrix/csr.js";
import { zeros } from "../../matrix/dense.js";
import { type Dense, isSparse, type Matrix } from "../../matrix/types.js";

function dotWithRow(vector: Float64Array, matrix: Matrix, row: number): number {
  const start = rowStart(matrix, row);
  const indices = isSparse(matrix) ? matrix.indices : undefined;
  let sum = 0;
  for (let at = start, end = rowStart(matrix, row + 1); at < end; at++) {
    sum += matrix.data[at] * vector[indices ? indices[at] : at - start];
  }
  return sum;
}

function spreadRow(vector: Float64Array, matrix: Matrix, row: number): void {
  vector.fill(0);
  const start = rowStart(matrix, row);
  for (let at = start; at < rowStart(matrix, row + 1); at++) {
    vector[isSparse(matrix) ? matrix.indices[at] : at - start] = matrix.data[at];
  }
}

export function nearest(
  [queries, candidates, queryLengths, candidateLengths]: readonly Matrix[],
  { count, skipSelf }: Primitives["nearest"],
): Dense {
  const result = zeros(queries.rows, 2 * count);
  const query = new Float64Array(queries.cols);
  for (let row = 0; row < queries.rows; row++) {
    spreadRow(query, queries, row);
    const indices = result.data.subarray(2 * count * row);
    const distances = indices.subarray(count, 2 * count).fill(Number.POSITIVE_INFINITY);
    for (let other = 0; other < candidates.rows; other++) {
      if (skipSelf && other === row) continue;
      const lengths = queryLengths.data[row] + candidateLengths.data[other];
      const distance = Math.max(lengths - 2 * dotWithRow(query, candidates, other), 0);
      if (distance >= distances[count - 1]) continue;
      let place = count - 1;
      for (; place > 0 && distances[place - 1] > distance; place--) {
        distances[place] = distances[place - 1];
        indices[place] = indices[place - 1];
      }
      distances[place] = distance;
      indices[place] = other;
    }
  }
  return result;
}
