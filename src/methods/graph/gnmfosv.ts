import { type Factors, FLOOR, gram, inner, multiplicative, unitColumns } from "../../algorithms/algebra.js";
import { betaGradient } from "../../algorithms/divergence.js";
import { identity } from "../../algorithms/semi.js";
import { addRoughness, addSmoothing, updateComponents } from "../../algorithms/smoothing.js";
import { addTwinPenalties, twinGradient } from "../../algorithms/twins.js";
import type { Expr } from "../../expression/expr.js";
import { startOption } from "../../fit/common-options.js";
import { coefficients, components } from "../../fit/factors.js";
import { checkGraphOptions, graphOptions, neighboursOption, sampleGraph } from "../../fit/graph-options.js";
import { kmeansOnRows } from "../../fit/label-rules.js";
import { defineMethod } from "../../fit/method.js";
import { model } from "../../fit/model.js";
import { number } from "../../fit/option.js";
import { uniformFactors, warnOfLockedZeros } from "../../fit/starts.js";
import { uniformMatrix } from "../../matrix/random.js";

/** Graph NMF whose columns of W are pushed towards being orthonormal. */
export const gnmfosv = defineMethod({
  id: "gnmfosv",
  title: "Graph NMF with nearly orthogonal memberships",
  family: "graph",
  about:
    "Graph NMF in which samples are also pushed towards a single component each. `V` is a twin of W that splits the orthogonality penalty into two simple ones.",
  objective: "1/2 (‖X − W H‖² + lambda tr(Wᵀ L W) + alpha1 ‖I − Wᵀ V‖² + alpha2 ‖V − W‖²), with W, V, H ≥ 0",
  sources: [
    "Wang, Li, Zhao and Chen, Clustering research on graph regularization nonnegative matrix factorization based on auxiliary variables under orthogonal conditions, 2025",
  ],
  departures: [
    'The published setting is `{ lambda: 100, alpha1: 0.01, alpha2: 1000, init: "random", maxIterations: 100 }`. It does not make W orthogonal, and its result turns on the scale of X, so the default weights follow from the data.',
    "Larger `alpha1` and `alpha2`, such as 10 with `lambda: 1`, give a W much nearer to orthogonal than the defaults do.",
  ],
  accepts: { signed: false, sparse: true },
  defaults: { maxIterations: 300, tolerance: 1e-6, unitRows: true },
  factors: { W: coefficients, H: components, V: coefficients },
  scaleOn: "H",
  options: {
    lambda: number({
      min: 0,
      about: "Weight of the graph. With s = ‖X‖² / rank, it defaults to 10 s over the mean degree.",
    }),
    alpha1: number({ min: 0, about: "Weight of the orthogonality of W and V. Defaults to s / 10." }),
    alpha2: number({ min: 0, about: "Weight of the distance between W and V. Defaults to s / 10." }),
    ...graphOptions,
    neighbours: neighboursOption(3),
    init: startOption(["fitted", "random"], {
      factors: ["W", "H"],
      optional: ["V"],
      about: "The start. By default, `fitted`, the columns of W have length 1, V is W, and H is scaled to the data.",
    }),
  },

  resolve(options, call) {
    checkGraphOptions(options, call);
    return { init: options.init ?? "fitted" };
  },

  async model(problem, options) {
    const { engine, X, rank, units, given } = problem;
    const graph = await sampleGraph(problem, options);
    const size = problem.squaredNorm / rank;
    const meanDegree = (await engine.readNumber(graph.D.sum())) / X.rows || 1;
    const unit = units.X ** 2;
    const scaled = (weight: number | undefined, usual: number): number =>
      weight === undefined ? usual : weight / unit;
    const smoothing = { ...graph, weight: scaled(options.lambda, (10 * size) / meanDegree) };
    const [alpha1, alpha2] = [scaled(options.alpha1, size / 10), scaled(options.alpha2, size / 10)];
    const I = identity(engine, rank);
    const weights = { orthogonality: alpha1, coupling: alpha2 };
    warnOfLockedZeros(problem, options.init, ["W", "H", "V"]);

    return model<Factors & { V: Expr }>({
      start(random) {
        if (given) return { W: given.W, H: given.H, V: given.V ?? given.W };
        if (options.init === "random")
          return { ...uniformFactors(problem, random, 1), V: engine.upload(uniformMatrix(X.rows, rank, random)) };
        const { W: rough, H } = uniformFactors({ ...problem, units: { X: 1, W: 1, H: 1 } }, random, 1);
        const W = unitColumns(rough);
        return { W, V: W, H: H.mul(inner(W.T.dot(X), H).div(inner(gram(W), gram(H.T)).max(FLOOR))) };
      },
      step(state) {
        const { W } = state;
        const H = updateComponents(X, state);
        const V = multiplicative(state.V, twinGradient(weights, state.V, W));
        const [fit, twin] = [addSmoothing(betaGradient(X, W, H, 2), W, smoothing), twinGradient(weights, W, V)];
        return { W: multiplicative(W, { pull: fit.pull.add(twin.pull), push: fit.push.add(twin.push) }), H, V };
      },
      objective: ({ W, V }, squaredError) =>
        addTwinPenalties(addRoughness(squaredError(), W, smoothing), W, V, I, weights).mul(0.5),
      labels: kmeansOnRows,
      resolved: { lambda: smoothing.weight * unit, alpha1: alpha1 * unit, alpha2: alpha2 * unit },
    });
  },
});
