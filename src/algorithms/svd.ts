// Randomised SVD (Halko, Martinsson and Tropp, 2011), in four passes over X.
import type { Engine } from "../backends/engine.js";
import type { Expr } from "../expression/expr.js";
import { type Random, uniformMatrix } from "../matrix/random.js";
import { gram, whitening } from "./algebra.js";
import { symmetricEigen } from "./eigen.js";

/** X is close to U SV'. U has orthonormal columns, and column j of SV is a right singular vector times its value. */
export type Sketch = { readonly U: Expr; readonly SV: Expr };

/** Columns beyond the rank. They make the leading ones accurate. */
const OVERSAMPLING = 20;

export function sketchWidth({ rows, cols }: Expr, rank: number): number {
  return Math.min(rank + OVERSAMPLING, rows, cols);
}

/** With columns in order of singular value. Exact when `width` is the shorter side of X. */
export function sketch(engine: Engine, X: Expr, width: number, random: Random): Promise<Sketch> {
  const toOrthonormal = (Y: Expr): Expr => whitening(gram(Y), 2 * width * engine.session.epsilon);
  // Float32 loses the small singular values unless every product is orthonormalised. Each basis is freed once used.
  const basisOf = async (A: Expr, previous: Expr): Promise<Expr> => {
    const Y = A.dot(previous);
    const basis = await engine.compute(Y.dot(toOrthonormal(Y)));
    engine.discard(previous);
    return basis;
  };
  return engine.scope(async () => {
    let basis = engine.upload(uniformMatrix(X.cols, width, random, -0.5));
    for (const A of [X, X.T, X]) basis = await basisOf(A, basis);
    // One pass leaves a basis only roughly orthonormal. The second is folded into the products that follow.
    const { T, Bt } = await engine.compute({ T: toOrthonormal(basis), Bt: X.T.dot(basis).dot(toOrthonormal(basis)) });
    const rotation = engine.upload(symmetricEigen(await engine.read(gram(Bt))).vectors);
    return { U: basis.dot(T.dot(rotation)), SV: Bt.dot(rotation) };
  });
}
