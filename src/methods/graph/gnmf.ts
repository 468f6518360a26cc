import { type Factors, gram, sweep, unitSweep } from "../../algorithms/algebra.js";
import { addRoughnesses, smoothedStep } from "../../algorithms/smoothing.js";
import { startOption } from "../../fit/common-options.js";
import { coefficients, components } from "../../fit/factors.js";
import { checkGraphOptions, featureGraphOptions, graphOptions, graphTerms } from "../../fit/graph-options.js";
import { defineMethod } from "../../fit/method.js";
import { model } from "../../fit/model.js";
import { boolean, choice, integer, invalidOption, number } from "../../fit/option.js";
import { startFrom, warnOfLockedZeros } from "../../fit/starts.js";

/** NMF in which samples that are near each other get similar rows of W. */
export const gnmf = defineMethod({
  id: "gnmf",
  title: "Graph-regularised NMF",
  family: "graph",
  about:
    "Clustering when near neighbours mostly share a class, as with images of objects or digits, or when you have a graph of the samples. With `mu` it is dual-graph NMF, which also smooths the components over a graph of the features.",
  objective:
    "‖X − W H‖² + lambda tr(Wᵀ L W) + mu tr(H Lf Hᵀ), where L and Lf are the Laplacians of the sample and feature graphs",
  sources: [
    "Cai, He, Han and Huang, Graph regularized nonnegative matrix factorization for data representation, 2011",
    "Shang, Jiao and Wang, Graph dual regularization non-negative matrix factorization for co-clustering, 2012",
  ],
  departures: [
    "The default is HALS with components of length 1. Without that constraint the objective has no minimum, since a smaller W and a larger H shrink the graph term, and the start decides how strong `lambda` is.",
    'The published setting is `{ solver: "multiplicative", init: "unit", lambda: 100 }`, with `mu: 100` for the dual form. It spreads a random W over the graph more than it factorises: it clusters objects well and faces badly, and its parts are not worth looking at.',
  ],
  accepts: { signed: false, sparse: true },
  defaults: { maxIterations: 100, tolerance: 1e-5, unitRows: true },
  factors: { W: coefficients, H: components },
  scaleOn: "W",
  options: {
    lambda: number({ min: 0, default: 1, about: "Weight of the sample graph." }),
    mu: number({ min: 0, default: 0, about: "Weight of the feature graph." }),
    ...graphOptions,
    ...featureGraphOptions,
    solver: choice(["hals", "multiplicative"], {
      about: "Defaults to `hals`, unless `mu` is above 0, which needs `multiplicative`.",
    }),
    unitComponents: boolean({ about: "Keeps each row of H at length 1. For HALS only, where it is on by default." }),
    innerSweeps: integer({ min: 1, max: 100, default: 1, about: "How often HALS sweeps W in an iteration." }),
    init: startOption(["fitted", "unit", "random"], {
      factors: ["W", "H"],
      about:
        "The start: by default `fitted` for HALS and `random` otherwise. `unit` has components of length 1, and `fitted` also scales W to the data.",
    }),
  },

  resolve(options, call) {
    checkGraphOptions(options, call);
    const solver = options.solver ?? (options.mu > 0 ? "multiplicative" : "hals");
    const isHals = solver === "hals";
    if (isHals && options.mu > 0)
      throw invalidOption(`${call.name}: mu`, 'needs solver "multiplicative"; leave out one of the two');
    if (!isHals && (options.unitComponents || options.innerSweeps > 1)) {
      throw invalidOption(
        `${call.name}: ${options.unitComponents ? "unitComponents" : "innerSweeps"}`,
        'needs solver "hals"; leave it out',
      );
    }
    return {
      solver,
      unitComponents: options.unitComponents ?? isHals,
      init: options.init ?? (isHals ? "fitted" : "random"),
    };
  },

  async model(problem, options) {
    const { X } = problem;
    const { solver, unitComponents, innerSweeps, init } = options;
    const smoothings = await graphTerms(problem, options);
    if (solver === "multiplicative") warnOfLockedZeros(problem, init);

    const halsStep = ({ W, H: oldH }: Factors): Factors => {
      const H = (unitComponents ? unitSweep : sweep)(oldH.T, X.T.dot(W), gram(W)).T;
      const graph = smoothings.W;
      for (let turn = 0; turn < innerSweeps; turn++) {
        const pull = graph ? X.dot(H.T).add(graph.A.dot(W).mul(graph.weight)) : X.dot(H.T);
        W = sweep(W, pull, gram(H.T), { shift: graph?.D.mul(graph.weight) });
      }
      return { W, H };
    };
    return model<Factors>({
      start: (random) => startFrom(problem, init, random),
      step: solver === "hals" ? halsStep : (state) => smoothedStep(X, state, smoothings),
      objective: (state, squaredError) => addRoughnesses(squaredError(), state, smoothings),
    });
  },
});
