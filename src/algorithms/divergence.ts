// The beta divergences: 2 is half the squared error, 1 is Kullback-Leibler, and 0 is Itakura-Saito.
// X is always the first operand of a product or quotient, which keeps the work on a sparse X at its stored entries.
import type { Expr } from "../expression/expr.js";
import { type Factors, FLOOR, gram, multiplicative, type Split } from "./algebra.js";
import { addPenaltyGradient, type Penalty } from "./penalty.js";

/** Powers of W H stay within this many decimal orders of 1, which leaves float32 room to sum them. */
const MAX_ORDERS = 30;
const TINY = 10 ** -MAX_ORDERS;

function flooredModel(W: Expr, H: Expr, beta: number): Expr {
  return W.dot(H).max(beta < 2 ? Math.max(FLOOR, 10 ** (-MAX_ORDERS / (2 - beta))) : FLOOR);
}

/** The gradient in W. For H, pass the transposed problem. */
export function betaGradient(X: Expr, W: Expr, H: Expr, beta: number): Split {
  if (beta === 2) return { pull: X.dot(H.T), push: W.dot(gram(H.T)) };
  const model = flooredModel(W, H, beta);
  if (beta === 1) return { pull: X.div(model).dot(H.T), push: H.rowSums().T };
  return { pull: X.mul(model.pow(beta - 2)).dot(H.T), push: model.pow(beta - 1).dot(H.T) };
}

/** One multiplicative update of W, with the exponent of Févotte and Idier (2011) that makes it a descent step. */
export function betaUpdate(X: Expr, W: Expr, H: Expr, beta: number, penalty: Penalty): Expr {
  const { pull, push } = betaGradient(X, W, H, beta);
  const exponent = beta < 1 ? 1 / (2 - beta) : beta > 2 ? 1 / (beta - 1) : 1;
  // Above 2 the gradient is a high power of small numbers, and the usual floor would swamp it.
  return multiplicative(
    W,
    { pull, push: addPenaltyGradient(push, W, penalty) },
    { exponent, floor: beta > 2 ? TINY : FLOOR },
  );
}

/** For beta other than 2. At 0 and below, X has no zeros. */
export function betaDivergence(X: Expr, { W, H }: Factors, beta: number): Expr {
  const model = flooredModel(W, H, beta);
  if (beta === 1) {
    const logTerms = X.mul(X.max(TINY).div(model).log().sub(1)).sum();
    return logTerms.add(W.columnSums().dot(H.rowSums())).max(0);
  }
  if (beta === 0) {
    const ratio = X.div(model);
    // Less one for each entry, spelt so that the terms have the pattern of X.
    return ratio
      .sub(X.sign().mul(ratio.max(TINY).log().add(1)))
      .sum()
      .max(0);
  }
  const atData = X.pow(beta)
    .div(beta)
    .sub(X.mul(model.pow(beta - 1)))
    .sum();
  return atData
    .div(beta - 1)
    .add(model.pow(beta).sum().div(beta))
    .max(0);
}
