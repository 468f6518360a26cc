// The pieces from which update rules are written. All are lazy.
import { constant, Expr, type Operand } from "../expression/expr.js";

/** Denominators are floored here, for data scaled near 1. */
export const FLOOR = 1e-12;

export type Factors = { readonly W: Expr; readonly H: Expr };

/** A'A */
export function gram(A: Expr): Expr {
  return A.T.dot(A);
}

/** The sum of A * B. */
export function inner(A: Expr, B: Expr): Expr {
  return A.mul(B).sum();
}

/** The squared distance between each pair of rows, for multiplying a sparse matrix by. */
export function rowDistances(A: Expr, B = A): Expr {
  return new Expr({ kind: "distances" }, [A, B]);
}

export function nonnegative(A: Expr): Expr {
  return A.max(0);
}

/** How far each entry is below zero. */
export function negativePart(A: Expr): Expr {
  return A.mul(-1).max(0);
}

export function rowNorms(A: Expr): Expr {
  return A.square().rowSums().sqrt();
}

export function columnNorms(A: Expr): Expr {
  return rowNorms(A.T).T;
}

/** Scales each row to length 1. Zero rows stay zero. */
export function unitRows(A: Expr): Expr {
  return A.div(rowNorms(A).max(FLOOR));
}

export function unitColumns(A: Expr): Expr {
  return unitRows(A.T).T;
}

/** Keeps the largest entry of each row, or of each run of `width` columns in it, if that is positive. Ties go left. */
export function keepLargest(A: Expr, width = A.cols): Expr {
  return new Expr({ kind: "keepLargest", width }, [A]);
}

/** The two parts of a gradient, both nonnegative: it is `push - pull`. */
export interface Split {
  readonly pull: Expr;
  readonly push: Expr;
}

/** Z * (pull / push) ^ exponent */
export function multiplicative(Z: Expr, { pull, push }: Split, { exponent = 1, floor = FLOOR } = {}): Expr {
  if (exponent === 1) return Z.mul(pull).div(push.max(floor));
  const ratio = pull.div(push.max(floor));
  return Z.mul(exponent === 0.5 ? ratio.sqrt() : ratio.pow(exponent));
}

/**
 * HALS: coordinate descent, one column at a time, on 1/2 z (Q + shift I) z' - b z' over z >= 0, for each row z of Z
 * and b of B. Q is symmetric, and `shift` is a number or has one for each row.
 */
export function sweep(Z: Expr, B: Expr, Q: Expr, { shift = 0 as Operand, repeats = 1 } = {}): Expr {
  const column = typeof shift === "number" ? constant(shift, { rows: Z.rows, cols: 1 }) : shift;
  return new Expr({ kind: "sweep", repeats }, [Z, B, Q, column]);
}

/** One HALS sweep under the constraint that each column of Z has length 1. */
export function unitSweep(Z: Expr, B: Expr, Q: Expr): Expr {
  return new Expr({ kind: "unitSweep" }, [Z, B, Q]);
}

/** The T for which Y T is orthonormal, given Q = Y'Y. `shift` keeps it finite where columns of Y are dependent. */
export function whitening(Q: Expr, shift: number): Expr {
  return new Expr({ kind: "whiten", shift }, [Q]);
}

/** A square A as Ut' SV, where Ut is orthogonal and each row of SV is a right singular vector times its value. */
export function smallSvd(A: Expr): { Ut: Expr; SV: Expr } {
  const both = new Expr({ kind: "jacobi" }, [A]);
  const rotation = both.columns(A.cols, A.cols);
  // Rounding in each turn stretches a row of both halves alike.
  const stretch = rowNorms(rotation);
  return { Ut: rotation.div(stretch), SV: both.columns(0, A.cols).div(stretch) };
}

/** For each row of `queries`, the `count` nearest rows of `candidates`, or its nearest other rows if those are not given. */
export function nearest(queries: Expr, count: number, candidates?: Expr): { indices: Expr; squaredDistances: Expr } {
  const sets = [queries, candidates ?? queries];
  const squares = sets.map((set) => set.square().rowSums());
  const lists = new Expr({ kind: "nearest", count, skipSelf: !candidates }, [...sets, ...squares]);
  return { indices: lists.columns(0, count), squaredDistances: lists.columns(count, count) };
}
