import { type Factors, FLOOR, gram, multiplicative, nonnegative } from "../../algorithms/algebra.js";
import { identity, semiGradient, solve } from "../../algorithms/semi.js";
import { addRoughness, addSmoothing } from "../../algorithms/smoothing.js";
import { quickError } from "../../algorithms/squared-error.js";
import type { Expr } from "../../expression/expr.js";
import { startOption } from "../../fit/common-options.js";
import { coefficients, signedComponents } from "../../fit/factors.js";
import { checkGraphOptions, graphOptions, sampleGraph } from "../../fit/graph-options.js";
import { kmeansOnRows } from "../../fit/label-rules.js";
import { defineMethod } from "../../fit/method.js";
import { model } from "../../fit/model.js";
import { choice, integer, number } from "../../fit/option.js";
import { uniformFactors, warnOfLockedZeros } from "../../fit/starts.js";
import { restartStream } from "../../fit/streams.js";
import type { Random } from "../../matrix/random.js";

/** Semi-NMF smoothed over a graph of the samples, with an L1 penalty on one factor. */
export const semiGnmfsc = defineMethod({
  id: "semi-gnmfsc",
  title: "Graph semi-NMF with sparsity",
  family: "graph",
  about: "Clustering of signed data whose near neighbours mostly share a class, with sparse components.",
  objective: "‖X − W H‖² + lambda tr(Wᵀ L W) + alpha sum(|H|), or alpha sum(W); W ≥ 0 and H is free",
  sources: [
    "Wang, Qu, Zhao and Chen, Graph regularized semi-nonnegative matrix factorization under sparse constraints for clustering, undated",
  ],
  departures: [
    "The paper's rule for W has the wrong part of X Hᵀ in its denominator, and splits W H Hᵀ by sign where H Hᵀ must be split. Both are corrected.",
    "The paper's rule for a sparse H can never change a sign, and takes roots of negative numbers on signed data. Proximal gradient steps replace it.",
    'The penalty is on H by default, because with `sparsity: "W"` the objective has no minimum. The default weights follow from the start.',
    'The published setting is `{ neighbours: 20, lambda: 100, alpha: 1, init: "random", unitRows: false }`.',
  ],
  accepts: { signed: true, sparse: true },
  defaults: { maxIterations: 200, tolerance: 1e-5, unitRows: true },
  factors: { W: coefficients, H: signedComponents },
  scaleOn: "H",
  options: {
    sparsity: choice(["H", "W"], {
      default: "H",
      about: "The factor that `alpha` penalises. The paper calls these forms u and v.",
    }),
    lambda: number({
      min: 0,
      about: "Weight of the graph. Defaults to ‖H‖² / rank at the start, over the mean degree.",
    }),
    alpha: number({
      min: 0,
      about: "Weight of the L1 penalty. By default the penalty starts at a tenth of the squared error.",
    }),
    ...graphOptions,
    ridge: number({
      min: 0,
      default: 1e-6,
      about: "The share by which the diagonal of Wᵀ W is raised when solving for H.",
    }),
    innerSteps: integer({
      min: 1,
      max: 100,
      default: 10,
      about: "Proximal steps on H in an iteration, when it is the sparse factor.",
    }),
    init: startOption(["fitted", "random"], {
      factors: ["W", "H"],
      about: "The start. W is random. By default, `fitted`, H is the best for that W; otherwise it is random too.",
    }),
  },

  resolve(options, call) {
    checkGraphOptions(options, call);
    return { init: options.init ?? "fitted" };
  },

  async model(problem, options) {
    const { engine, X, rank, units, given } = problem;
    const { sparsity, ridge, innerSteps, init } = options;
    const graph = await sampleGraph(problem, options);
    const raised = identity(engine, rank).mul(ridge).add(1);
    const bestH = (W: Expr): Expr => solve(engine, gram(W).mul(raised), W.T.dot(X));
    const start = (random: Random): Factors => {
      const { W, H } = given ?? uniformFactors(problem, random, 1);
      return { W, H: init === "fitted" ? bestH(W) : H };
    };
    const l1Norm = ({ W, H }: Factors): Expr => (sparsity === "W" ? W : H.abs()).sum();
    warnOfLockedZeros(problem, init, ["W"]);

    // From the first start alone, so that restarts share one objective.
    const [usualLambda, usualAlpha] = await engine.temporarily(async () => {
      const first = start(restartStream(options.seed, 0));
      const lambda = first.H.square()
        .sum()
        .mul(X.rows / rank)
        .div(graph.D.sum().max(FLOOR));
      const alpha = quickError(problem, first).mul(0.1).div(l1Norm(first).max(FLOOR));
      return (await engine.read([lambda, alpha])).map(({ data }) => data[0]);
    });
    const [lambdaUnit, alphaUnit] = [units.X ** 2, units.X ** 2 / units[sparsity]];
    const smoothing = { ...graph, weight: options.lambda === undefined ? usualLambda : options.lambda / lambdaUnit };
    const alpha = options.alpha === undefined ? usualAlpha : options.alpha / alphaUnit;

    const sparseH = ({ W, H }: Factors): Expr => {
      // The row sums of W'W bound its curvature, since it has no negative entry.
      const curvature = gram(W).rowSums().max(FLOOR);
      for (let turn = 0; turn < innerSteps; turn++) {
        const moved = H.sub(gram(W).dot(H).sub(W.T.dot(X)).div(curvature));
        H = moved.sign().mul(
          nonnegative(
            moved
              .abs()
              .mul(curvature)
              .sub(alpha / 2),
          ).div(curvature),
        );
      }
      return H;
    };
    return model<Factors>({
      start,
      step(state) {
        const H = sparsity === "H" ? sparseH(state) : bestH(state.W);
        const { pull, push } = addSmoothing(semiGradient(X, state.W, H), state.W, smoothing);
        return {
          W: multiplicative(state.W, { pull, push: sparsity === "W" ? push.add(alpha / 2) : push }, { exponent: 0.5 }),
          H,
        };
      },
      objective: (state, squaredError) =>
        addRoughness(squaredError(), state.W, smoothing).add(l1Norm(state).mul(alpha)),
      labels: kmeansOnRows,
      resolved: { lambda: smoothing.weight * lambdaUnit, alpha: alpha * alphaUnit },
    });
  },
});
