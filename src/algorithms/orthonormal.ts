// Matrices with orthonormal columns or rows: making them, and moving among them. `epsilon` is the back end's.
import { type Expr, select } from "../expression/expr.js";
import { gram, inner, rowNorms, smallSvd, unitColumns, whitening } from "./algebra.js";

/** The shortest vector whose square float32 still holds. */
const SHORTEST = 1e-18;

/**
 * Gram-Schmidt on the columns, by Cholesky factors. In float32 each of the `passes` takes about three digits off the
 * condition number, and one more is needed to remove the last.
 */
export function orthonormalColumns(Y: Expr, epsilon: number, passes: number): Expr {
  const Q = Y.dot(whitening(gram(Y), 2 * Y.cols * epsilon));
  // The shift that keeps the factor finite leaves every column a little short.
  return passes > 1 ? orthonormalColumns(Q, epsilon, passes - 1) : unitColumns(Q);
}

function nearestRotation(A: Expr): Expr {
  const { Ut, SV } = smallSvd(A);
  return Ut.T.dot(SV.div(rowNorms(SV).max(SHORTEST)));
}

/** The matrix with orthonormal columns that is nearest to Y, however ill-conditioned Y is. */
export function polarFactor(Y: Expr, epsilon: number): Expr {
  const Q = orthonormalColumns(Y, epsilon, 3);
  return Q.dot(nearestRotation(Y.T.dot(Q)).T);
}

/** The same at a quarter of the cost, for a Y that is not far from orthonormal. */
export function nearbyPolarFactor(Y: Expr, epsilon: number): Expr {
  const G = gram(Y);
  const T = whitening(G, epsilon);
  return Y.dot(T.dot(nearestRotation(G.dot(T)).T));
}

/** The H with orthonormal rows that maximises sum(B * H). Where B leaves a direction open, `H` keeps its own. */
export function procrustes(B: Expr, H: Expr, epsilon: number): Expr {
  const size = inner(B, B).sqrt();
  return polarFactor(B.add(H.mul(select(size, size.mul(epsilon), 1))).T, epsilon).T;
}

/** For each column, the sign that puts more of its squared length in its positive entries. */
export function leaningSigns(A: Expr): Expr {
  return select(A.mul(A.abs()).columnSums().less(0), -1, 1);
}

/**
 * The Cayley curve that leaves H, whose rows are orthonormal, against `gradient`: the change in H for a step length.
 * Splitting the gradient along and across the rows of H leaves a k x k system in place of the usual 2k x 2k one.
 */
export function cayleyCurve(H: Expr, gradient: Expr, I: Expr): (step: Expr) => Expr {
  const along = gradient.dot(H.T);
  const across = gradient.sub(along.dot(H));
  const [spin, bend] = [along.sub(along.T), gram(across.T)];
  return (step) => {
    const half = step.mul(0.5);
    const turn = spin.add(bend.mul(half));
    const { Ut, SV } = smallSvd(I.add(turn.mul(half)));
    const inverse = SV.div(SV.square().rowSums().max(SHORTEST)).T.dot(Ut).mul(step.mul(-1));
    return inverse.dot(turn).dot(H).add(inverse.dot(across));
  };
}
