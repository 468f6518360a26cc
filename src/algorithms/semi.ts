// Factors of signed data: W is nonnegative and H is free.
import type { Engine } from "../backends/engine.js";
import type { Expr } from "../expression/expr.js";
import { denseFrom } from "../matrix/dense.js";
import { gram, negativePart, nonnegative, type Split, whitening } from "./algebra.js";

export function identity(engine: Engine, size: number): Expr {
  return engine.upload(denseFrom(size, size, (row, col) => Number(row === col)));
}

/** Q^-1 B, for a small symmetric Q that is positive semidefinite. */
export function solve(engine: Engine, Q: Expr, B: Expr): Expr {
  const T = whitening(Q, engine.session.epsilon);
  return T.dot(T.T.dot(B));
}

/** The gradient of the squared error in W, split by sign. H H' is split before it meets W, or the step could rise. */
export function semiGradient(X: Expr, W: Expr, H: Expr): Split {
  const [XHt, HHt] = [X.dot(H.T), gram(H.T)];
  return {
    pull: nonnegative(XHt).add(W.dot(negativePart(HHt))),
    push: negativePart(XHt).add(W.dot(nonnegative(HHt))),
  };
}
