import type { Engine } from "../backends/engine.js";
import type { Expr } from "../expression/expr.js";
import { denseFrom } from "../matrix/dense.js";
import type { Random } from "../matrix/random.js";
import { columnNorms } from "./algebra.js";
import { kmeans } from "./kmeans.js";
import { sketch, sketchWidth } from "./svd.js";

/** The 0/1 memberships, n x `clusters`, of k-means on the leading singular directions of X, which may be wide or sparse. */
export async function sketchedMemberships(engine: Engine, X: Expr, clusters: number, random: Random): Promise<Expr> {
  const points = await engine.temporarily(async () => {
    const { U, SV } = await sketch(engine, X, sketchWidth(X, clusters), random);
    return engine.read(U.mul(columnNorms(SV)));
  });
  const labels = await kmeans(engine, points, clusters, random);
  return engine.upload(denseFrom(X.rows, clusters, (row, j) => Number(labels[row] === j)));
}
