import { nmf } from "partwise";
import { openScikitLearn } from "../contenders/scikit-learn.js";
import { relativeError } from "../suite/agreement.js";
import { loadDataSet } from "../suite/data-sets.js";
import { speedUp } from "../suite/rows.js";
import { interleave, timed } from "../suite/timing.js";

/** Our error may be lower than the peer's by any amount, and higher by this share. */
const MAX_EXCESS_ERROR = 0.002;

function againstScikitLearn(dataSet, goal) {
  return async function* (context) {
    const { X, rank, label } = await loadDataSet(dataSet, context);
    const peer = await openScikitLearn({ X }, context.facts);
    try {
      const contenders = [
        { name: "partwise", fit: () => timed(() => nmf(X, { rank, backend: "wasm" })) },
        { name: peer.name, fit: () => peer.nmf({ n_components: rank, random_state: 0 }) },
      ];
      const fits = [];
      for (const { fit } of contenders) fits.push(await fit());
      const errors = fits.map((fit) => relativeError(X, fit));
      const [ours, theirs] = fits.map(
        ({ iterations }, at) => `${errors[at].toFixed(5)} after ${iterations} iterations`,
      );
      const note = `Relative error ${ours}, against ${theirs}.`;
      if (!(errors[0] <= errors[1] * (1 + MAX_EXCESS_ERROR))) {
        throw new Error(`partwise ends more than ${100 * MAX_EXCESS_ERROR}% above scikit-learn. ${note}`);
      }
      const samplers = contenders.map(({ name, fit }) => ({ name, sample: async () => (await fit()).milliseconds }));
      const figures = await interleave(samplers, context.repeats);
      yield { label, adapter: fits[0].adapter, figures, scores: [speedUp(figures[0], [figures[1]], goal)], note };
    } finally {
      peer.close();
    }
  };
}

export const denseFit = againstScikitLearn("COIL20", 6);
export const sparseFit = againstScikitLearn("TDT2", 10);
