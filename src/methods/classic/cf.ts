import { defineMethod } from "../../fit/method.js";
import { conceptFactors, conceptModel, conceptStartOption } from "./concepts.js";

/** NMF whose components are nonnegative mixtures of samples: H = G'X. */
export const cf = defineMethod({
  id: "cf",
  title: "Concept factorisation",
  family: "classic",
  about:
    "Parts that are mixtures of samples, such as topics that are blends of real documents. Column j of `G` says how much of each sample is in component j.",
  objective: "‖X − W Gᵀ X‖², with W, G ≥ 0 and H = Gᵀ X",
  sources: ["Xu and Gong, Document clustering by concept factorization, 2004"],
  departures: [
    "The n x n kernel X Xᵀ is never formed. An iteration makes four products with X instead, so memory stays linear in the data.",
  ],
  accepts: { signed: false, sparse: true },
  defaults: { maxIterations: 200, tolerance: 1e-6, unitRows: true },
  factors: conceptFactors,
  scaleOn: "W",
  options: { init: conceptStartOption("random") },
  resolve: ({ init }) => ({ init: init ?? "random" }),
  model: async (problem, { init }) => conceptModel(problem, init),
});
