import { type Factors, multiplicative, unitColumns } from "../../algorithms/algebra.js";
import { updateComponents } from "../../algorithms/smoothing.js";
import { startOption } from "../../fit/common-options.js";
import { coefficients, components, orthogonal } from "../../fit/factors.js";
import { largestWeightedComponent } from "../../fit/label-rules.js";
import { defineMethod } from "../../fit/method.js";
import type { Model, Problem } from "../../fit/model.js";
import { choice } from "../../fit/option.js";
import { warnOfLockedZeros } from "../../fit/starts.js";
import { namedStart, type Start } from "./starts.js";

export function multiplicativeModel({ X }: Problem, rule: "ding" | "choi", start: Start): Model<Factors> {
  return {
    start,
    step({ W: oldW, H }) {
      const pull = X.dot(H.T);
      const W =
        rule === "ding"
          ? multiplicative(oldW, { pull, push: oldW.dot(oldW.T.dot(pull)) }, { exponent: 0.5 })
          : unitColumns(multiplicative(oldW, { pull, push: oldW.dot(pull.T.dot(oldW)) }));
      return { W, H: updateComponents(X, { W, H }) };
    },
    objective: (_, squaredError) => squaredError(),
    labels: largestWeightedComponent,
  };
}

/** NMF in which the columns of W drift towards orthogonal, so that each sample comes to use one component. */
export const onmf = defineMethod({
  id: "onmf",
  title: "Orthogonal NMF by multiplicative updates",
  family: "orthogonal",
  about:
    "Nearly hard clusters, with no weight to choose. W never becomes exactly orthogonal, and `orthogonalityError` says how near it came; for exact factors use `emOnmf`. Label j is the component with the largest share of the sample.",
  objective: "‖X − W H‖², with W, H ≥ 0. The constraint Wᵀ W = I shapes the update of W, so the objective can rise",
  sources: [
    "Ding, Li, Peng and Park, Orthogonal nonnegative matrix tri-factorizations for clustering, 2006",
    "Choi, Algorithms for orthogonal nonnegative matrix factorization, 2008",
  ],
  departures: [
    "Both rules are in the form that later papers use as a baseline, and were not compared with the originals.",
    "Choi's rule scales the columns of W to length 1 after each step. Without that, their length flips between two values for good.",
  ],
  accepts: { signed: false, sparse: true },
  defaults: { maxIterations: 300, tolerance: 0, unitRows: true },
  factors: { W: orthogonal(coefficients), H: components },
  scaleOn: "H",
  componentsAreClusters: true,
  options: {
    rule: choice(["ding", "choi"], { default: "ding", about: "Whose update of W to use." }),
    init: startOption(["svd", "random", "kmeans"], {
      factors: ["W", "H"],
      about: "The start, by default `svd`, whose restarts after the first are random.",
    }),
  },

  resolve: ({ init }) => ({ init: init ?? "svd" }),

  async model(problem, { rule, init }) {
    warnOfLockedZeros(problem, init);
    return multiplicativeModel(problem, rule, namedStart(problem, init));
  },
});
