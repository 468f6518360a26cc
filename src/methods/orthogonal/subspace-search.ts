// The search for a nonnegative Q with orthonormal columns that captures the most of a matrix M, in a sketch of M.
import { columnNorms, FLOOR, keepLargest, unitColumns } from "../../algorithms/algebra.js";
import type { DirectionDraws } from "../../algorithms/draws.js";
import { type LinearMap, singularVectors } from "../../algorithms/singular-vectors.js";
import { constant, type Expr, select } from "../../expression/expr.js";
import { MAX_RANK } from "../../fit/common-options.js";
import type { Model, Problem } from "../../fit/model.js";
import { integer, type ParsedOptions } from "../../fit/option.js";
import { denseFrom } from "../../matrix/dense.js";

/** `W` is Q, whichever factor that becomes. */
export type SearchState = { readonly W: Expr; readonly score: Expr; readonly draws: readonly Expr[] };

export const searchDefaults = { maxIterations: 10, tolerance: 1e-5, unitRows: false };

export const searchOptions = {
  sketchRank: integer({
    min: 1,
    max: MAX_RANK,
    about:
      "The dimensions of the subspace that is searched. Defaults to twice the rank, and is cut to the shorter side of X.",
  }),
  candidates: integer({
    min: 1,
    max: 1000,
    default: 10,
    about: "How many candidates an iteration tries side by side. Memory grows with it.",
  }),
  refinements: integer({
    min: 0,
    max: 100,
    default: 10,
    about: "How often each candidate is improved before it is scored. With 0, keep `sketchRank` near 4.",
  }),
};

export const searchDepartures = [
  "Each candidate is refined by alternating between its directions and its groups. The paper's plain search is `{ refinements: 0, sketchRank: 4 }` with thousands of candidates; a larger subspace makes that search worse.",
  "The search stops long before the net of candidates that the paper's guarantee needs, as the paper's own runs do. Directions are drawn from a close likeness of the normal distribution, with no loop over sign patterns.",
  "A component that wins nothing stays zero, where the paper divides by zero.",
];

/** `directions` gives each iteration its directions in the sketch: a run of `rank` columns for each candidate. */
export async function subspaceSearch(
  { engine, rank }: Problem,
  { M, squaredNorm }: { M: LinearMap; squaredNorm: number },
  { candidates, refinements, ...options }: ParsedOptions<typeof searchOptions>,
  directions: DirectionDraws,
): Promise<Model<SearchState>> {
  const sketchRank = Math.min(options.sketchRank ?? 2 * rank, M.rows, M.cols, MAX_RANK);
  const B = await engine.scope(async () => {
    const { U, values } = await singularVectors(engine, M, sketchRank);
    return U.mul(values);
  });
  const width = candidates * rank;
  const draws = directions(engine, { rows: sketchRank, cols: width });
  const toCandidate = engine.upload(denseFrom(width, candidates, (col, c) => Number(Math.floor(col / rank) === c)));
  const toComponent = engine.upload(denseFrom(width, rank, (col, j) => Number(col % rank === j)));
  const groupsAlong = (C: Expr): Expr => keepLargest(B.dot(unitColumns(C)), rank);

  return {
    start: (random) => ({
      W: constant(0, { rows: M.rows, cols: rank }),
      score: constant(0),
      draws: draws.start(random),
    }),
    step(state) {
      let groups = groupsAlong(draws.current(state.draws));
      for (let turn = 0; turn < refinements; turn++) groups = groupsAlong(B.T.dot(groups));
      const lengths = columnNorms(groups).max(FLOOR);
      const scores = B.T.dot(groups).div(lengths).square().columnSums().dot(toCandidate);
      const winner = keepLargest(scores).sign().dot(toCandidate.T);
      const score = scores.reduce("max");
      return {
        W: select(state.score.less(score), groups.dot(toComponent.mul(winner.div(lengths).T)), state.W),
        score: score.max(state.score),
        draws: draws.next(state.draws),
      };
    },
    objective: ({ score }) => score.mul(-1).add(squaredNorm).max(0),
    resolved: { sketchRank },
  };
}
