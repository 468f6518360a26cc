import { partwiseOn } from "../contenders/partwise.js";
import { openScikitLearn } from "../contenders/scikit-learn.js";
import { loadDataSet } from "../suite/data-sets.js";
import { compareIterations } from "../suite/iterations.js";

function againstScikitLearn(dataSet, goal) {
  return async function* (context) {
    const openPeer = async (X, start) => {
      const peer = await openScikitLearn({ X, ...start }, context.facts);
      const options = { n_components: start.W.cols, solver: "mu", init: "custom", tol: 0 };
      return { ...peer, fit: (iterations) => peer.nmf({ ...options, max_iter: iterations }) };
    };
    const settings = { goal, repeats: context.repeats, maxIterations: 100 };
    yield* compareIterations(await loadDataSet(dataSet, context), [partwiseOn("wasm"), openPeer], settings);
  };
}

export const denseIteration = againstScikitLearn("COIL20", 1);
export const sparseIteration = againstScikitLearn("TDT2", 5);
