// The n x n matrices of inner products that signed concept factorisation cannot do without.
import type { Engine } from "../backends/engine.js";
import type { Expr } from "../expression/expr.js";
import { scaleOfRow, transposeCsr } from "../matrix/csr.js";
import { zeros } from "../matrix/dense.js";
import { type Csr, type Dense, isSparse } from "../matrix/types.js";
import { uploadGraph } from "./graph.js";
import type { Data } from "./squared-error.js";

/** Adds `value` times row `row` of `matrix` to `sums`, from `offset` on. */
function addRow(sums: Float64Array, offset: number, { indptr, indices, data }: Csr, row: number, value: number): void {
  for (let at = indptr[row]; at < indptr[row + 1]; at++) sums[offset + indices[at]] += value * data[at];
}

/** On the host, because the product of two sparse matrices is not a primitive, and X is never made dense. */
function sparseKernel(X: Csr, scale: Data["scale"], graph?: Csr): Dense {
  const Xt = transposeCsr(X);
  const kernel = zeros(X.rows, X.rows);
  const line = new Float64Array(X.cols);
  for (let row = 0; row < X.rows; row++) {
    line.fill(0);
    if (!graph) addRow(line, 0, X, row, scaleOfRow(scale, row));
    for (let at = X.indptr[row]; graph && at < X.indptr[row + 1]; at++) {
      const [col, value] = [X.indices[at], X.data[at] * scaleOfRow(scale, row)];
      addRow(line, 0, graph, col, -value);
      for (let edge = graph.indptr[col]; edge < graph.indptr[col + 1]; edge++) line[col] += value * graph.data[edge];
    }
    for (let col = 0; col < X.cols; col++) if (line[col] !== 0) addRow(kernel.data, row * X.rows, Xt, col, line[col]);
    for (let other = 0; other < X.rows; other++) kernel.data[row * X.rows + other] *= scaleOfRow(scale, other);
  }
  return kernel;
}

/** X X', or X L X' where L is the Laplacian of a graph of the features. */
export async function sampleKernel(engine: Engine, { X, host, scale }: Data, graph?: Csr): Promise<Expr> {
  if (isSparse(host)) return engine.upload(sparseKernel(host, scale, graph));
  if (!graph) return engine.compute(X.dot(X.T));
  return engine.scope(async () => {
    const { A, D } = await uploadGraph(engine, graph);
    return X.dot(D.mul(X.T).sub(A.dot(X.T)));
  });
}
