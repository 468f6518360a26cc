// A twin Z of W turns the quartic penalty on W'W - I into two quadratic ones.
import type { Expr } from "../expression/expr.js";
import type { Split } from "./algebra.js";

/** The weights of ||I - Z'W||^2 and of ||Z - W||^2. */
export interface TwinWeights {
  readonly orthogonality: number;
  readonly coupling: number;
}

export function squaredDistance(A: Expr, B: Expr): Expr {
  return A.sub(B).square().sum();
}

export function addTwinPenalties(objective: Expr, W: Expr, Z: Expr, I: Expr, weights: TwinWeights): Expr {
  return objective
    .add(squaredDistance(I, Z.T.dot(W)).mul(weights.orthogonality))
    .add(squaredDistance(Z, W).mul(weights.coupling));
}

/** The gradient of half the two penalties in `own`, which is either twin. */
export function twinGradient({ orthogonality, coupling }: TwinWeights, own: Expr, other: Expr): Split {
  return {
    pull: other.mul(orthogonality + coupling),
    push: other.dot(other.T.dot(own).mul(orthogonality)).add(own.mul(coupling)),
  };
}
