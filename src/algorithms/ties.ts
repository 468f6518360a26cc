// Samples with one label share one row of W.
import type { Engine } from "../backends/engine.js";
import type { Expr } from "../expression/expr.js";
import { allocateCsr } from "../matrix/csr.js";

export interface Ties {
  /** Replaces each labelled row by the sum of the rows of its class. Each sum is made once, so tied rows stay equal. */
  pool(M: Expr): Expr;
  /** Copies the first row of each class over the others. */
  tie(M: Expr): Expr;
}

/** `classOf` counts from 0, and is negative for a sample with no label. */
export function uploadTies(engine: Engine, classOf: Int32Array, classes: number): Ties {
  const samples = classOf.length;
  let groups = classes;
  const indices = classOf.map((place) => (place < 0 ? groups++ : place));
  const membership = {
    ...allocateCsr(samples, groups, samples),
    indices,
    indptr: Int32Array.from({ length: samples + 1 }, (_, row) => row),
  };
  membership.data.fill(1);
  const B = engine.upload(membership);
  const isFirst = new Float64Array(samples);
  const seen = new Uint8Array(groups);
  for (const [row, group] of indices.entries()) {
    isFirst[row] = 1 - seen[group];
    seen[group] = 1;
  }
  const firsts = engine.upload({ rows: samples, cols: 1, data: isFirst });
  const pool = (M: Expr): Expr => B.dot(B.T.dot(M));
  return { pool, tie: (M) => pool(M.mul(firsts)) };
}
