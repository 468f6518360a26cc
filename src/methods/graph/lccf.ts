import { checkGraphOptions, graphOptions, graphTerms } from "../../fit/graph-options.js";
import { defineMethod } from "../../fit/method.js";
import { number } from "../../fit/option.js";
import { conceptFactors, conceptModel, conceptStartOption } from "../classic/concepts.js";

/** Concept factorisation in which samples that are near each other get similar rows of W. */
export const lccf = defineMethod({
  id: "lccf",
  title: "Locally consistent concept factorisation",
  family: "graph",
  about:
    "Clustering of texts or objects whose near neighbours mostly share a class, with parts that are mixtures of samples.",
  objective: "‖X − W Gᵀ X‖² + lambda tr(Wᵀ L W), with W, G ≥ 0 and H = Gᵀ X",
  sources: ["Cai, He and Han, Locally consistent concept factorization for document clustering, 2011"],
  departures: [
    "The n x n kernel X Xᵀ is never formed. An iteration makes four products with X instead.",
    'The start sets the real strength of `lambda`. The default is strong: good for clustering objects and texts, poor for faces and for reconstruction. The light setting is `{ init: "random", lambda: 1 }`.',
  ],
  accepts: { signed: false, sparse: true },
  defaults: { maxIterations: 200, tolerance: 1e-6, unitRows: true },
  factors: conceptFactors,
  scaleOn: "W",
  options: {
    lambda: number({ min: 0, default: 100, about: "Weight of the graph." }),
    ...graphOptions,
    init: conceptStartOption("unit"),
  },
  resolve(options, call) {
    checkGraphOptions(options, call);
    return { init: options.init ?? "unit" };
  },
  model: async (problem, options) => conceptModel(problem, options.init, await graphTerms(problem, options)),
});
