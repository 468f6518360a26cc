import { startOption } from "../../fit/common-options.js";
import { coefficients, components } from "../../fit/factors.js";
import { labelOptions, resolveLabels } from "../../fit/known-labels.js";
import { defineMethod } from "../../fit/method.js";
import { tiedModel } from "./tied-model.js";

/** NMF in which samples with the same label share their row of W. */
export const cnmf = defineMethod({
  id: "cnmf",
  title: "Constrained NMF",
  family: "labelled",
  about:
    "Clustering with a few known labels and no weight to set. A class needs two labelled samples to affect the factors. `clusters` defaults to the number of known classes.",
  objective: "‖X − W H‖², with W, H ≥ 0 and equal rows of W for equal labels",
  sources: ["Liu and Wu, Non-negative matrix factorization with constraints, 2010"],
  departures: [
    'Labels come from the nearest class, which returns your own class numbers and keeps the known labels. The paper\'s way is `assign: "kmeans"`.',
    "With `unitRows`, the rows that are tied are those of the scaled samples, so in the result they differ by the samples' lengths.",
  ],
  accepts: { signed: false, sparse: true },
  defaults: { maxIterations: 200, tolerance: 1e-5, unitRows: true },
  factors: { W: coefficients, H: components },
  scaleOn: "both",
  options: {
    ...labelOptions("nearest-class"),
    init: startOption(["random"], {
      factors: ["W", "H"],
      about: "The start, by default `random`. The first labelled row of each class is copied over the others.",
    }),
  },
  resolve: (options, call) => ({ ...resolveLabels(options, call, "nearest-class"), init: options.init ?? "random" }),
  model: async (problem, options) => tiedModel(problem, options),
});
