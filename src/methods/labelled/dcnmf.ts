import { startOption } from "../../fit/common-options.js";
import { coefficients, components } from "../../fit/factors.js";
import { checkGraphOptions, featureGraphOptions, graphOptions, graphTerms } from "../../fit/graph-options.js";
import { labelOptions, resolveLabels } from "../../fit/known-labels.js";
import { defineMethod } from "../../fit/method.js";
import { number } from "../../fit/option.js";
import { tiedModel } from "./tied-model.js";

/** Constrained NMF smoothed over a graph of the samples and a graph of the features. */
export const dcnmf = defineMethod({
  id: "dcnmf",
  title: "Dual-graph constrained NMF",
  family: "labelled",
  about:
    "Clustering with some known labels, on data whose near neighbours mostly share a class. `clusters` defaults to the number of known classes.",
  objective: "‖X − W H‖² + lambda tr(Wᵀ L W) + mu tr(H Lf Hᵀ), with W, H ≥ 0 and equal rows of W for equal labels",
  sources: [
    "Sun, Cai, Sun and Hong, Dual graph-regularized constrained nonnegative matrix factorization for image clustering, 2017",
  ],
  departures: [
    "The paper's graphs are directed as defined. They are made symmetric, as its gradients need.",
    "The paper starts from k-means and gives no details, so the start is the `unit` one of `gnmf`.",
    'The defaults are the published weights, which are strong: good for objects and poor for faces. The light setting is `{ init: "random", lambda: 1, mu: 1 }`.',
    "With `unitRows`, the rows that are tied are those of the scaled samples, so in the result they differ by the samples' lengths.",
  ],
  accepts: { signed: false, sparse: true },
  defaults: { maxIterations: 300, tolerance: 1e-5, unitRows: true },
  factors: { W: coefficients, H: components },
  scaleOn: "W",
  options: {
    ...labelOptions("kmeans"),
    lambda: number({ min: 0, default: 100, about: "Weight of the sample graph." }),
    mu: number({ min: 0, default: 100, about: "Weight of the feature graph." }),
    ...graphOptions,
    ...featureGraphOptions,
    init: startOption(["unit", "random"], {
      factors: ["W", "H"],
      about:
        "The start, by default `unit`, as in `gnmf`. The first labelled row of each class is copied over the others.",
    }),
  },
  resolve(options, call) {
    checkGraphOptions(options, call);
    return { ...resolveLabels(options, call, "kmeans"), init: options.init ?? "unit" };
  },
  model: async (problem, options) => tiedModel(problem, options, await graphTerms(problem, options)),
});
