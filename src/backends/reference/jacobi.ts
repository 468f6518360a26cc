import { MAX_JACOBI_SWEEPS } from "../../expression/primitives.js";
import { denseFrom } from "../../matrix/dense.js";
import type { Dense, DenseMatrix, FloatArray } from "../../matrix/types.js";

/** Makes the first halves of two rows orthogonal, unless they are already. */
function turn(upper: FloatArray, lower: FloatArray): boolean {
  let [above, below, product] = [0, 0, 0];
  for (let col = 0; col < upper.length / 2; col++) {
    above += upper[col] ** 2;
    below += lower[col] ** 2;
    product += upper[col] * lower[col];
  }
  if (Math.abs(product) <= 2 * Number.EPSILON * Math.sqrt(above * below)) return false;
  const angle = Math.atan((2 * product) / (below - above)) / 2;
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  for (const [col, value] of upper.entries()) {
    upper[col] = cosine * value - sine * lower[col];
    lower[col] = sine * value + cosine * lower[col];
  }
  return true;
}

export function jacobi({ rows: size, data }: DenseMatrix): Dense {
  const result = denseFrom(size, 2 * size, (row, col) =>
    col < size ? data[row * size + col] : Number(col === size + row),
  );
  const rows = Array.from({ length: size }, (_, row) => result.data.subarray(2 * size * row, 2 * size * (row + 1)));
  for (let sweep = 0, turns = 1; turns > 0 && sweep < MAX_JACOBI_SWEEPS; sweep++) {
    turns = 0;
    for (let i = 0; i < size; i++) for (let j = i + 1; j < size; j++) turns += Number(turn(rows[i], rows[j]));
  }
  return result;
}
