import { transposeDense } from "../matrix/dense.js";
import type { Dense } from "../matrix/types.js";
import type { FactorKinds } from "./factors.js";
import type { HostFactors } from "./model.js";
import type { Orthogonality } from "./result.js";

/** Between two columns. A zero column is orthogonal to all. */
function largestCosine({ rows, cols, data }: Dense): number {
  // The caller's units may be too large or too small to square.
  const sizes = new Float64Array(cols).fill(Number.MIN_VALUE);
  for (let at = 0; at < data.length; at++) sizes[at % cols] = Math.max(sizes[at % cols], Math.abs(data[at]));
  const products = new Float64Array(cols * cols);
  const line = new Float64Array(cols);
  for (let row = 0; row < rows; row++) {
    for (let i = 0; i < cols; i++) {
      line[i] = data[row * cols + i] / sizes[i];
      for (let j = 0; line[i] !== 0 && j <= i; j++) products[i * cols + j] += line[i] * line[j];
    }
  }
  const length = (j: number): number => Math.sqrt(products[j * cols + j]) || 1;
  let largest = 0;
  for (let i = 0; i < cols; i++) {
    for (let j = 0; j < i; j++) largest = Math.max(largest, Math.abs(products[i * cols + j]) / length(i) / length(j));
  }
  return largest;
}

/** Undefined unless the method wants a factor orthogonal. */
export function measureOrthogonality(factors: HostFactors, kinds: FactorKinds): Orthogonality | undefined {
  const name = Object.keys(kinds).find((each) => kinds[each].orthogonal);
  if (!name) return undefined;
  const columns = kinds[name].side === "samples" ? factors[name] : transposeDense(factors[name]);
  return { orthogonalityError: largestCosine(columns) };
}
