// Starts in which the columns of W have length 1.
import { columnNorms, type Factors, unitColumns } from "../../algorithms/algebra.js";
import { nndsvd } from "../../algorithms/nndsvd.js";
import { singularVectors } from "../../algorithms/singular-vectors.js";
import { sketchedMemberships } from "../../algorithms/sketched-kmeans.js";
import type { Expr } from "../../expression/expr.js";
import type { Problem } from "../../fit/model.js";
import { type Random, uniformMatrix } from "../../matrix/random.js";

export type Start = (random: Random, restart: number) => Promise<Factors>;

/** What stands in for a zero, as a share of the other entries, since a multiplicative update cannot move one. */
const LIFT = 0.1;
export const LOWEST_ENTRY = 1e-16;

function randomStart({ engine, X, rank }: Problem, random: Random): Factors {
  const draw = (rows: number, cols: number): Expr => engine.upload(uniformMatrix(rows, cols, random), 0.99).add(0.01);
  const W = unitColumns(draw(X.rows, rank));
  return {
    W,
    H: W.T.dot(X)
      .mul(draw(rank, X.cols))
      .mul(2 / rank),
  };
}

async function svdStart({ engine, X, rank }: Problem): Promise<Factors> {
  const { U } = await singularVectors(engine, X, rank);
  const { W, H } = nndsvd(engine, { U, SV: X.T.dot(U) }, rank, 0);
  const lifted = (Z: Expr): Expr => Z.max(Z.sum().mul(LIFT / (Z.rows * Z.cols)));
  return { W: unitColumns(lifted(unitColumns(W))), H: lifted(H.mul(columnNorms(W).T)) };
}

async function kmeansStart({ engine, X, rank }: Problem, random: Random): Promise<Factors> {
  const members = await sketchedMemberships(engine, X, rank, random);
  return { W: unitColumns(members.add(LIFT)), H: unitColumns(members).T.dot(X).max(LOWEST_ENTRY) };
}

/** The caller's factors, or the start with that name. An SVD gives one start only, so its later restarts are random. */
export function namedStart(problem: Problem, init: "kmeans" | "svd" | "random" | object): Start {
  return async (random, restart) => {
    if (problem.given) return { W: problem.given.W, H: problem.given.H };
    if (init === "kmeans") return kmeansStart(problem, random);
    return init === "svd" && restart === 0 ? svdStart(problem) : randomStart(problem, random);
  };
}
