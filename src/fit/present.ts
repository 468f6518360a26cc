// From the factors on the back end to those that the caller sees.
import { type RowScale, scaleOfRow } from "../matrix/csr.js";
import { rowLengths } from "../matrix/survey.js";
import type { Dense } from "../matrix/types.js";
import type { FactorKind, FactorKinds } from "./factors.js";
import type { HostFactors, Problem } from "./model.js";
import { listIndices } from "./result.js";
import type { Scaling } from "./scaling.js";

/** A component this much lighter than the heaviest is below float32's rounding. */
const DEAD_SHARE = 1e-7;
/** Units beyond this, either way, leave float32 too little room for a factor. */
const FLOAT32_UNIT_LIMIT = 1e25;

function columnLengths({ rows, cols, data }: Dense): Float64Array {
  const squares = new Float64Array(cols);
  for (let row = 0; row < rows; row++) for (let col = 0; col < cols; col++) squares[col] += data[row * cols + col] ** 2;
  return squares.map(Math.sqrt);
}

/** The size of each component's share of W H. */
export function componentWeights({ W, H }: HostFactors): Float64Array {
  const lengths = H && rowLengths(H);
  return columnLengths(W).map((length, j) => length * (lengths ? lengths[j] : length));
}

export function warnOfDeadComponents({ warn }: Problem, weights: readonly number[]): void {
  const least = DEAD_SHARE * Math.max(...weights, DEAD_SHARE);
  const indices = weights.flatMap((weight, j) => (weight <= least ? j : []));
  if (indices.length === 0) return;
  warn({
    code: "dead-components",
    indices,
    message: `The fit makes no use of ${listIndices("component", indices)}; lower the rank or the penalties.`,
  });
}

function isModerate(unit: number): boolean {
  return unit === 0 || (unit < FLOAT32_UNIT_LIMIT && unit > 1 / FLOAT32_UNIT_LIMIT);
}

function rearranged(
  { rows, cols, data }: Dense,
  { side }: FactorKind,
  order: readonly number[],
  unit: RowScale,
): Dense {
  const isNarrow =
    data instanceof Float32Array && (typeof unit === "number" ? [unit] : Array.from(unit)).every(isModerate);
  const result = isNarrow ? new Float32Array(data.length) : new Float64Array(data.length);
  const [lines, lineStep, step] = side === "samples" ? [rows, cols, 1] : [cols, 1, cols];
  for (let line = 0; line < lines; line++) {
    const factor = scaleOfRow(unit, line);
    for (let j = 0, at = line * lineStep; j < order.length; j++)
      result[at + j * step] = data[at + order[j] * step] * factor;
  }
  return { rows, cols, data: result };
}

/** With the components in `order`, and in the caller's units if `scaling` is given. */
export function arrangeFactors(
  factors: HostFactors,
  kinds: FactorKinds,
  order: readonly number[],
  scaling?: Scaling,
): HostFactors {
  const entries = Object.entries(kinds).map(([name, kind]) => [
    name,
    rearranged(factors[name], kind, order, scaling ? kind.unit(scaling) : 1),
  ]);
  return Object.fromEntries(entries);
}
