import { type DirectionDraws, normalDraws } from "../../algorithms/draws.js";
import { coefficients, components, orthogonal } from "../../fit/factors.js";
import { nearestComponent } from "../../fit/label-rules.js";
import { defineMethod } from "../../fit/method.js";
import { model } from "../../fit/model.js";
import { ASTERIS } from "./sources.js";
import {
  type SearchState,
  searchDefaults,
  searchDepartures,
  searchOptions,
  subspaceSearch,
} from "./subspace-search.js";

/** The draws are a parameter so that a recorded search can be replayed. */
export const onmfSubspaceWith = (directions: DirectionDraws) =>
  defineMethod({
    id: "onmf-subspace",
    title: "Orthogonal NMF by subspace exploration",
    family: "orthogonal",
    about:
      "Hard clusters from a search that never touches X after one SVD, which suits very wide data. W is exactly nonnegative and orthonormal, before `unitRows` scales its rows back. Label j is the component at the smallest angle to the sample.",
    objective:
      "‖X‖² − ‖Bᵀ W‖², with W ≥ 0 and Wᵀ W = I, where B holds the leading left singular vectors of X times their values. With H = Wᵀ X, this bounds ‖X − W H‖² from above",
    sources: [ASTERIS],
    departures: searchDepartures,
    accepts: { signed: false, sparse: true },
    defaults: searchDefaults,
    factors: { W: orthogonal(coefficients), H: components },
    scaleOn: "H",
    componentsAreClusters: true,
    options: searchOptions,

    resolve: () => ({}),

    async model(problem, options) {
      const { X, squaredNorm } = problem;
      return model<SearchState>({
        ...(await subspaceSearch(problem, { M: X, squaredNorm }, options, directions)),
        output: ({ W }) => ({ W, H: W.T.dot(X) }),
        labels: nearestComponent,
      });
    },
  });

/** Splits the samples into clusters by trying many directions in the leading singular subspace of X. */
export const onmfSubspace = /* @__PURE__ */ onmfSubspaceWith(normalDraws);
