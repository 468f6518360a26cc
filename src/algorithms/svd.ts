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

async function orthonormalise(engine: Engine, lazy: Expr): Promise<Expr> {
  const Y = await engine.compute(lazy);
  const shift = 2 * Y.cols * engine.session.epsilon;
  return Y.dot(whitening(gram(Y), shift));
}

/** With columns in order of singular value. Exact when `width` is the shorter side of X. */
export function sketch(engine: Engine, X: Expr, width: number, random: Random): Promise<Sketch> {
  return engine.scope(async () => {
    // Float32 loses the small singular values unless every product is orthonormalised.
    const basisOf = (make: () => Promise<Expr> | Expr): Promise<Expr> =>
      engine.scope(async () => orthonormalise(engine, await make()));
    const probes = (): Expr => engine.upload(uniformMatrix(X.cols, width, random, -0.5));
    const rough = await basisOf(() => X.dot(probes()));
    const better = await basisOf(async () => X.dot(await basisOf(() => X.T.dot(rough))));
    const Q = await basisOf(() => better);
    const Bt = await engine.compute(X.T.dot(Q));
    const rotation = engine.upload(symmetricEigen(await engine.read(gram(Bt))).vectors);
    return { U: Q.dot(rotation), SV: Bt.dot(rotation) };
  });
}
