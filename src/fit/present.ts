// From the factors on the back end to those that the caller sees.
import { kmeans } from "../algorithms/kmeans.js";
import { scaleOfRow } from "../matrix/csr.js";
import { denseFrom } from "../matrix/dense.js";
import type { Random } from "../matrix/random.js";
import { rowLengths } from "../matrix/survey.js";
import type { Dense, FloatArray } from "../matrix/types.js";
import type { Problem } from "./model.js";
import type { ScaledProblem } from "./problem.js";
import { listIndices } from "./result.js";

type HostFactors = { readonly W: Dense; readonly H: Dense };

/** A component this much lighter than the data is below float32's rounding. */
const DEAD_WEIGHT = 1e-7;
/** Units beyond this, either way, leave float32 too little room for the factors. */
const FLOAT32_UNIT_LIMIT = 1e25;

function columnLengths({ rows, cols, data }: Dense): Float64Array {
  const squares = new Float64Array(cols);
  for (let row = 0; row < rows; row++) for (let col = 0; col < cols; col++) squares[col] += data[row * cols + col] ** 2;
  return squares.map(Math.sqrt);
}

/** The size of each component's share of W H. */
export function componentWeights({ W, H }: HostFactors): Float64Array {
  const lengths = rowLengths(H);
  return columnLengths(W).map((length, j) => length * lengths[j]);
}

export function warnOfDeadComponents({ squaredNorm, warn }: Problem, weights: readonly number[]): void {
  const indices = weights.flatMap((weight, j) => (weight <= DEAD_WEIGHT * Math.sqrt(squaredNorm) ? j : []));
  if (indices.length === 0) return;
  warn({
    code: "dead-components",
    indices,
    message: `The fit makes no use of ${listIndices("component", indices)}; lower the rank or the penalties.`,
  });
}

/** In the caller's units, with the components in `order`. */
export function callersFactors(
  { units, unscaled }: ScaledProblem,
  { W, H }: HostFactors,
  order: readonly number[],
): HostFactors {
  const unitOfW = unscaled?.lengths ?? units.W;
  const isModerate = (unit: number): boolean =>
    unit === 0 || (unit < FLOAT32_UNIT_LIMIT && unit > 1 / FLOAT32_UNIT_LIMIT);
  const isNarrow =
    W.data instanceof Float32Array && (typeof unitOfW === "number" ? isModerate(unitOfW) : unitOfW.every(isModerate));
  const allocate = (length: number): FloatArray => (isNarrow ? new Float32Array(length) : new Float64Array(length));
  const [w, h] = [allocate(W.data.length), allocate(H.data.length)];
  const rank = order.length;
  for (let row = 0; row < W.rows; row++) {
    const unit = scaleOfRow(unitOfW, row);
    for (let j = 0; j < rank; j++) w[row * rank + j] = W.data[row * rank + order[j]] * unit;
  }
  for (let j = 0; j < rank; j++) {
    for (let col = 0; col < H.cols; col++) h[j * H.cols + col] = H.data[order[j] * H.cols + col] * units.H;
  }
  return { W: { ...W, data: w }, H: { ...H, data: h } };
}

/** k-means on the rows of W, weighted by the lengths of the components so that how W and H share a scale does not matter. */
export async function readLabels(
  { engine, warn }: Problem,
  { W, H }: HostFactors,
  clusters: number,
  random: Random,
): Promise<Int32Array> {
  const lengths = rowLengths(H);
  const embedding = denseFrom(W.rows, W.cols, (row, j) => W.data[row * W.cols + j] * lengths[j]);
  const labels = await kmeans(engine, embedding, clusters, random);
  const used = labels.reduce((largest, label) => Math.max(largest, label), 0) + 1;
  if (used < clusters) {
    warn({
      code: "fewer-clusters",
      message: `The samples fall into ${used} distinct groups, not the ${clusters} that were asked for.`,
    });
  }
  return labels;
}
