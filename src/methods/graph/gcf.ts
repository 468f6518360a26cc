import { FLOOR, gram, negativePart, nonnegative } from "../../algorithms/algebra.js";
import { uploadGraph } from "../../algorithms/graph.js";
import { sampleKernel } from "../../algorithms/sample-kernel.js";
import { addRoughnesses, addSmoothing } from "../../algorithms/smoothing.js";
import { type Expr, select } from "../../expression/expr.js";
import { signedComponents } from "../../fit/factors.js";
import {
  checkGraphOptions,
  featureGraphOptions,
  featureWeights,
  type GraphOptions,
  graphOptions,
  graphTerms,
} from "../../fit/graph-options.js";
import { defineMethod } from "../../fit/method.js";
import { type Model, model, type Problem } from "../../fit/model.js";
import { boolean, invalidOption, number } from "../../fit/option.js";
import { checkSampleWeights, sampleWeightsOption, uploadSampleWeights } from "../../fit/sample-weights.js";
import { warnOfLockedZeros } from "../../fit/starts.js";
import { BackendError } from "../../matrix/errors.js";
import { refuseNegative } from "../../matrix/survey.js";
import { type Concepts, conceptFactors, conceptModel, conceptStart, conceptStartOption } from "../classic/concepts.js";

/** An n x n matrix of this side still fits one WebGPU binding at the default limits. */
const MAX_SIGNED_ROWS = 5792;

/** The positive root of P z^2 - b z - N. The second form avoids the cancellation in the first. */
function root(b: Expr, P: Expr, N: Expr): Expr {
  const s = b.square().add(P.mul(N).mul(4)).sqrt();
  return select(b.less(0), N.mul(2).div(s.sub(b).max(FLOOR)), b.add(s).div(P.mul(2).max(FLOOR)));
}

async function signedModel(
  problem: Problem,
  options: GraphOptions & { lambda: number; mu: number; init: Parameters<typeof conceptStart>[1] },
): Promise<Model> {
  const { engine, X, units } = problem;
  const { W: overSamples } = await graphTerms(problem, { ...options, mu: 0 });
  const features = options.mu > 0 ? await featureWeights(problem, options) : undefined;
  const overFeatures = features && { ...(await uploadGraph(engine, features)), weight: options.mu / units.W ** 2 };
  const K = await sampleKernel(engine, problem);
  const M = features && (await sampleKernel(engine, problem, features));
  warnOfLockedZeros(problem, options.init, ["W", "G"]);

  return model<Concepts>({
    start: (random) => conceptStart(problem, options.init, random),
    step({ W, G: oldG }) {
      const [P, N] = [nonnegative, negativePart].map((part) => {
        const fit = part(K).dot(oldG).dot(gram(W));
        return M && overFeatures ? fit.add(part(M).dot(oldG).mul(overFeatures.weight)) : fit;
      });
      const G = oldG.mul(root(K.dot(W), P, N));
      const [above, below] = [nonnegative(K).dot(G), negativePart(K).dot(G)];
      const { pull, push } = addSmoothing({ pull: W.dot(G.T.dot(below)), push: W.dot(G.T.dot(above)) }, W, overSamples);
      return { W: W.mul(root(above.sub(below), push, pull)), G, H: G.T.dot(X) };
    },
    objective: (state, squaredError) => addRoughnesses(squaredError(), state, { W: overSamples, H: overFeatures }),
  });
}

/** Concept factorisation smoothed over a graph of the samples and a graph of the features. */
export const gcf = defineMethod({
  id: "gcf",
  title: "Dual-graph concept factorisation",
  family: "graph",
  about:
    "`lccf` with a graph of the features as well. It has a weighted form for classes of unequal size, and a form for data with negative entries.",
  objective: "Σᵢ wᵢ ‖xᵢ − Wᵢ H‖² + lambda tr(Wᵀ L W) + mu tr(H Lf Hᵀ), with W, G ≥ 0 and H = Gᵀ X",
  sources: ["Ye and Jin, Dual-graph regularized concept factorization for clustering, 2014"],
  departures: [
    "The paper's graphs are directed as defined. They are made symmetric, as its gradients need.",
    "In the signed form, the root has b² where the paper prints the positive part of b, and X Lf Xᵀ is split by sign, since the printed split gives negative denominators.",
    `The signed form stores two dense n x n matrices, so it takes at most ${MAX_SIGNED_ROWS} rows. The other forms store none.`,
    'The defaults are the published weights, which are strong. The feature graph hardly changes the result there, and `mu: 0` saves building it. The light setting is `{ init: "random", lambda: 1, mu: 1 }`.',
  ],
  accepts: { signed: true, sparse: true },
  defaults: { maxIterations: 200, tolerance: 1e-6, unitRows: true },
  factors: { ...conceptFactors, H: signedComponents },
  scaleOn: "W",
  options: {
    lambda: number({ min: 0, default: 100, about: "Weight of the sample graph." }),
    mu: number({ min: 0, default: 100, about: "Weight of the feature graph." }),
    ...graphOptions,
    ...featureGraphOptions,
    sampleWeights: sampleWeightsOption,
    signed: boolean({
      about: "Uses the form for data of any sign. By default it is used when X has a negative entry.",
    }),
    init: conceptStartOption("unit"),
  },

  resolve(options, call) {
    const { name, X, range } = call;
    checkGraphOptions(options, call);
    checkSampleWeights(options.sampleWeights, call);
    const signed = options.signed ?? range.min < 0;
    if (!signed) refuseNegative(X, range, `${name}: X`, "leave out signed: false");
    if (signed && options.sampleWeights)
      throw invalidOption(
        `${name}: sampleWeights`,
        "cannot be used on signed data; leave it out, or shift the data up",
      );
    if (signed && X.rows > MAX_SIGNED_ROWS) {
      throw new BackendError(
        "too-large",
        `${name}: on signed data it stores ${X.rows} x ${X.rows} matrices, and takes at most ${MAX_SIGNED_ROWS} rows; use semiGnmfsc, which stores none.`,
      );
    }
    return { signed, init: options.init ?? "unit" };
  },

  async model(problem, options) {
    if (options.signed) return signedModel(problem, options);
    const weights = options.sampleWeights && (await uploadSampleWeights(problem, options.sampleWeights));
    return conceptModel(problem, options.init, await graphTerms(problem, options), weights);
  },
});
