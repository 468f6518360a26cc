import { type Factors, FLOOR, inner, keepLargest, rowNorms, unitRows } from "../../algorithms/algebra.js";
import { type Expr, select } from "../../expression/expr.js";
import { startOption } from "../../fit/common-options.js";
import { coefficients, components, orthogonal } from "../../fit/factors.js";
import { largestComponent } from "../../fit/label-rules.js";
import { defineMethod } from "../../fit/method.js";
import type { Model, Problem } from "../../fit/model.js";
import { integer } from "../../fit/option.js";
import { denseFrom } from "../../matrix/dense.js";
import type { Random } from "../../matrix/random.js";
import { emptyRows } from "../../matrix/survey.js";
import { POMPILI } from "./sources.js";

export const DEFAULT_POWER_STEPS = 2;

export function assignmentModel(
  { X, squaredNorm }: Problem,
  powerSteps: number,
  firstCentres: (random: Random, restart: number) => Expr | Promise<Expr>,
): Model<Factors> {
  const assigned = (H: Expr): Factors => ({ W: keepLargest(X.dot(H.T)), H });
  const recentred = (W: Expr, H: Expr): Expr => {
    const sums = W.T.dot(X);
    return select(rowNorms(sums).less(FLOOR), H, unitRows(sums));
  };
  return {
    start: async (random, restart) => assigned(unitRows(await firstCentres(random, restart))),
    step({ W, H: oldH }) {
      let H = recentred(W, oldH);
      for (let step = 1; step < powerSteps; step++) H = recentred(X.dot(H.T).mul(W.sign()), H);
      return assigned(H);
    },
    trackedError: ({ W }) => inner(W, W).mul(-1).add(squaredNorm).max(0),
    objective: (_, squaredError) => squaredError(),
    labels: largestComponent,
  };
}

/** Draws distinct rows of X that are not zero, for as long as there are any. */
function randomRows({ engine, X, host, rank }: Problem): (random: Random) => Expr {
  const empty = new Set(emptyRows(host));
  const usable = Int32Array.from({ length: X.rows }, (_, row) => row).filter((row) => !empty.has(row));
  return (random) => {
    const drawn = new Set<number>();
    while (drawn.size < Math.min(rank, usable.length)) drawn.add(usable[Math.floor(random() * usable.length)]);
    const picks = [...drawn];
    return engine.upload(denseFrom(X.rows, rank, (row, j) => Number(row === picks[j]))).T.dot(X);
  };
}

/** Hard clusters by direction: each row of W has one entry, and each row of H is a centre of length 1. */
export const emOnmf = defineMethod({
  id: "em-onmf",
  title: "Orthogonal NMF by weighted spherical k-means",
  family: "orthogonal",
  about:
    "Fast hard clusters by direction, and the first choice in this family for text. Each row of W has at most one entry, so its columns are exactly orthogonal. Local minima are poor, so `restarts` defaults to 10 unless `init` gives the centres.",
  objective: "‖X − W H‖², with W, H ≥ 0, one entry in each row of W, and rows of H of length 1",
  sources: [POMPILI],
  departures: [
    "A few power steps from the last centre replace each cluster's exact singular vector. They reach as low an objective with no SVD.",
    "An empty cluster keeps its centre and may win samples back. The paper moves a random sample into it.",
    "A sample at right angles to every centre sits that iteration out, so that it does not pull on the first.",
    "A run stops when its objective does, which needs no labels on the host.",
    "The paper fits the rows as they are, which is `unitRows: false`. Long rows then pull the centres harder.",
  ],
  accepts: { signed: false, sparse: true },
  defaults: {
    maxIterations: 200,
    tolerance: 1e-6,
    unitRows: true,
    restarts: "10, or to 1 if `init` gives the centres",
  },
  factors: { W: orthogonal(coefficients), H: components },
  scaleOn: "W",
  componentsAreClusters: true,
  options: {
    powerSteps: integer({
      min: 1,
      max: 100,
      default: DEFAULT_POWER_STEPS,
      about: "Steps of the power method for the centres in an iteration. Each takes two passes over X.",
    }),
    init: startOption(["random"], { factors: ["H"], about: "The first centres, by default `random` rows of X." }),
  },

  resolve: ({ init, restarts }) => ({
    init: init ?? "random",
    restarts: restarts ?? (typeof init === "object" ? 1 : 10),
  }),

  async model(problem, { powerSteps }) {
    const { given } = problem;
    return assignmentModel(problem, powerSteps, given ? () => given.H : randomRows(problem));
  },
});
