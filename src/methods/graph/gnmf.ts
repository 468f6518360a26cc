import { type Factors, gram, multiplicative, sweep, unitSweep } from "../../algorithms/algebra.js";
import { betaGradient } from "../../algorithms/divergence.js";
import { addSmoothing, roughness } from "../../algorithms/graph.js";
import { startOption } from "../../fit/common-options.js";
import { checkGraphOptions, graphOptions, sampleGraph } from "../../fit/graph-options.js";
import { defineMethod } from "../../fit/method.js";
import { boolean, choice, integer, invalidOption, number } from "../../fit/option.js";
import { balancedStart, fittedStart, unitStart, warnOfLockedZeros } from "../../fit/starts.js";

const starts = { fitted: fittedStart, unit: unitStart, random: balancedStart };

/** NMF in which samples that are near each other get similar rows of W. */
export const gnmf = defineMethod({
  id: "gnmf",
  title: "Graph-regularised NMF",
  family: "graph",
  about:
    "Clustering when near neighbours mostly share a class, as with images of objects or digits, or when you have a graph of the samples.",
  objective: "‖X − W H‖² + lambda tr(Wᵀ L W), where L is the Laplacian of the graph",
  sources: ["Cai, He, Han and Huang, Graph regularized nonnegative matrix factorization for data representation, 2011"],
  departures: [
    "The default is HALS with components of length 1. Without that constraint the objective has no minimum, since a smaller W and a larger H shrink the graph term, and the start decides how strong `lambda` is.",
    'The published setting is `{ solver: "multiplicative", init: "unit", lambda: 100 }`. It spreads a random W over the graph more than it factorises: it clusters objects well and faces badly, and its parts are not worth looking at.',
  ],
  accepts: { signed: false, sparse: true },
  defaults: { maxIterations: 100, tolerance: 1e-5, unitRows: true },
  scaleOn: "W",
  options: {
    lambda: number({ min: 0, default: 1, about: "Weight of the graph term." }),
    ...graphOptions,
    solver: choice(["hals", "multiplicative"], { default: "hals", about: "The update rule." }),
    unitComponents: boolean({ about: "Keeps each row of H at length 1. For HALS only, where it is on by default." }),
    innerSweeps: integer({ min: 1, max: 100, default: 1, about: "How often HALS sweeps W in an iteration." }),
    init: startOption(
      ["fitted", "unit", "random"],
      "The start. `unit` has components of length 1, and `fitted` also scales W to the data. Defaults to `fitted` for HALS and `random` otherwise.",
    ),
  },

  resolve(options, X, call) {
    checkGraphOptions(options, X, call);
    const isHals = options.solver === "hals";
    if (!isHals && (options.unitComponents || options.innerSweeps > 1)) {
      throw invalidOption(
        `${call}: ${options.unitComponents ? "unitComponents" : "innerSweeps"}`,
        'needs solver "hals"; leave it out',
      );
    }
    return { unitComponents: options.unitComponents ?? isHals, init: options.init ?? (isHals ? "fitted" : "random") };
  },

  async model(problem, options) {
    const { X, given } = problem;
    const { lambda, solver, unitComponents, innerSweeps, init } = options;
    const graph = await sampleGraph(problem, options);
    if (solver === "multiplicative") warnOfLockedZeros(problem, init);

    const multiplicativeStep = ({ W, H: oldH }: Factors): Factors => {
      const H = multiplicative(oldH.T, betaGradient(X.T, oldH.T, W.T, 2)).T;
      return { H, W: multiplicative(W, addSmoothing(betaGradient(X, W, H, 2), graph, W, lambda)) };
    };
    const halsStep = ({ W, H: oldH }: Factors): Factors => {
      const H = (unitComponents ? unitSweep : sweep)(oldH.T, X.T.dot(W), gram(W)).T;
      for (let turn = 0; turn < innerSweeps; turn++) {
        W = sweep(W, X.dot(H.T).add(graph.A.dot(W).mul(lambda)), gram(H.T), { shift: graph.D.mul(lambda) });
      }
      return { H, W };
    };
    return {
      start: (random) => given ?? starts[init as keyof typeof starts](problem, random),
      step: solver === "hals" ? halsStep : multiplicativeStep,
      objective: ({ W }, squaredError) => squaredError().add(roughness(graph, W).mul(lambda)),
    };
  },
});
