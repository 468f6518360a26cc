import { type Factors, gram, nonnegative } from "../../algorithms/algebra.js";
import { cayleyCurve, leaningSigns, polarFactor, procrustes } from "../../algorithms/orthonormal.js";
import { identity } from "../../algorithms/semi.js";
import { singularVectors } from "../../algorithms/singular-vectors.js";
import { constant, type Expr, select } from "../../expression/expr.js";
import { startOption } from "../../fit/common-options.js";
import { coefficients, orthogonal, signedComponents } from "../../fit/factors.js";
import { defineMethod } from "../../fit/method.js";
import { type Model, model } from "../../fit/model.js";
import { choice, integer, invalidOption, number } from "../../fit/option.js";
import { uniformMatrix } from "../../matrix/random.js";
import { findEntry } from "../../matrix/survey.js";
import { bernoulliLoss, type Loss, squaredLoss } from "./sonmf-losses.js";

/** Of the usual first step, either way. Where no trial fails, or none succeeds, the length would leave float32. */
const STEP_RANGE = 1e8;

/** Tries a step along the Cayley curve, then half of it and so on, and takes the first that lowers the loss. */
function cayleySearch(loss: Loss, factors: Factors, longest: Expr, trials: number, I: Expr) {
  const curve = cayleyCurve(factors.H, loss.gradientInH(factors), I);
  let [H, stepLength] = [factors.H, longest.mul(0.5 ** trials)];
  for (let trial = trials - 1; trial >= 0; trial--) {
    const step = longest.mul(0.5 ** trial);
    const move = curve(step);
    const succeeds = constant(0).less(loss.gain(factors, move));
    H = select(succeeds, factors.H.add(move), H);
    stepLength = select(succeeds, step.mul(2), stepLength);
  }
  // The curve takes the rows to be orthonormal, so a Newton step keeps their rounding from building up.
  return { H: I.mul(1.5).sub(gram(H.T).mul(0.5)).dot(H), stepLength };
}

/** A signed orthonormal basis, as in PCA, that is turned so that the coefficients are nonnegative. */
export const sonmf = defineMethod({
  id: "sonmf",
  title: "Semi-orthogonal NMF",
  family: "orthogonal",
  about:
    'Uncorrelated topics or features from data of any sign, with no random start and no weight to choose. The rows of H are orthonormal and signed, and W is nonnegative. With `loss: "bernoulli"` it takes zeros and ones: W H then holds the log-odds of a 1, `relativeError` compares X with those probabilities, and an iteration costs n d k even for sparse X.',
  objective: "‖X − W H‖², or the Bernoulli loss sum(log(1 + exp(W H)) − X ∘ W H), with W ≥ 0 and H Hᵀ = I",
  sources: ["Li, Zhu, Qu, Ye and Sun, Semi-orthogonal non-negative matrix factorization"],
  departures: [
    'The default solver needs no step length: the best H for a given W is a polar factor, and under the Bernoulli loss the same holds for a quadratic bound. The paper\'s is `{ solver: "cayley", firstStep: 0.5 }`.',
    "The paper's line search has no exit. Here it makes `trials` trials, and if all fail, the next iteration goes on halving.",
    "Each singular vector of the start gets the sign that makes more of its coefficients' length positive. The paper leaves the signs to chance.",
    "The paper prints the log-likelihood as its Bernoulli cost, and differentiates the negative of it. The negative is used.",
    "Under the squared loss, W is fitted once more to the last H, so the error of the result is at most `objective`.",
    "Under the Bernoulli loss, stopping early is the only regulariser, since W grows without bound on rows that can be fitted exactly. The tolerance is relative, and about matches the paper's absolute one.",
  ],
  accepts: { signed: true, sparse: true },
  defaults: {
    maxIterations: "100, or to 200 for the Bernoulli loss",
    tolerance: "0.000001, or to 0.0004 for the Bernoulli loss",
    unitRows: "true, and must be false for the Bernoulli loss",
  },
  factors: { W: coefficients, H: orthogonal(signedComponents) },
  scaleOn: "W",
  options: {
    loss: choice(["frobenius", "bernoulli"], {
      default: "frobenius",
      about: "Squared error, or the loss for binary data.",
    }),
    solver: choice(["polar", "cayley"], {
      default: "polar",
      about: "How H moves: to a polar factor, or by a line search along a Cayley curve.",
    }),
    firstStep: number({
      min: Number.MIN_VALUE,
      about: "For `cayley`: the first step length. Defaults to 1 / ‖X‖², or to 0.5 for the Bernoulli loss.",
    }),
    trials: integer({
      min: 1,
      max: 30,
      about:
        "For `cayley`: the step lengths tried in an iteration, by default 3. All are computed, whichever is taken.",
    }),
    damping: number({
      min: 0,
      max: 1,
      about:
        "For `cayley` with the Bernoulli loss: the share of the Newton step that W takes, by default 0.05. Above 0.5 the loss can rise.",
    }),
    init: startOption(["svd", "random"], {
      factors: ["H"],
      optional: ["W"],
      about: "The start, whose H is made orthonormal: by default `svd`, whose restarts after the first are random.",
    }),
  },

  resolve(options, { name, X }) {
    const [isBinary, isCayley] = [options.loss === "bernoulli", options.solver === "cayley"];
    const stray = (["firstStep", "trials", "damping"] as const).find((option) => options[option] !== undefined);
    if (stray && !isCayley) throw invalidOption(`${name}: ${stray}`, 'needs solver "cayley"; leave it out');
    if (options.damping !== undefined && !isBinary)
      throw invalidOption(`${name}: damping`, 'needs loss "bernoulli"; leave it out');
    if (isBinary && options.unitRows)
      throw invalidOption(`${name}: unitRows`, 'would leave loss "bernoulli" no zeros and ones; leave it out');
    const other = isBinary && findEntry(X, (value) => value !== 0 && value !== 1);
    if (other) {
      throw invalidOption(
        `${name}: loss`,
        `"bernoulli" takes zeros and ones, but row ${other.row}, column ${other.col} of X is ${other.value}; set each value that is present to 1, or use loss "frobenius"`,
      );
    }
    return {
      init: options.init ?? "svd",
      unitRows: options.unitRows ?? !isBinary,
      maxIterations: options.maxIterations ?? (isBinary ? 200 : 100),
      tolerance: options.tolerance ?? (isBinary ? 4e-4 : 1e-6),
      trials: options.trials ?? (isCayley ? 3 : undefined),
      damping: options.damping ?? (isCayley && isBinary ? 0.05 : undefined),
    };
  },

  async model(problem, options) {
    const { engine, X, rank, given, units, squaredNorm } = problem;
    const { epsilon } = engine.session;
    const { init, trials, damping } = options;
    const isBinary = options.loss === "bernoulli";
    const loss = isBinary ? bernoulliLoss(X, squaredNorm, damping) : squaredLoss(X);
    const start: Model<Factors>["start"] = async (random, restart) => {
      const basis =
        init === "svd" && restart === 0
          ? (await singularVectors(engine, X.T, rank)).U
          : polarFactor(given?.H.T ?? engine.upload(uniformMatrix(X.cols, rank, random, -0.5)), epsilon);
      const Ht = given ? basis : basis.mul(leaningSigns(X.dot(basis)));
      return { W: given?.W ?? nonnegative(X.dot(Ht)), H: Ht.T };
    };

    if (trials === undefined) {
      return model<Factors>({
        ...loss.reporting,
        start,
        step({ W: oldW, H }) {
          const W = loss.updatedW({ W: oldW, H });
          return { W, H: procrustes(loss.target({ W, H }), H, epsilon) };
        },
      });
    }

    const I = identity(engine, rank);
    const usualStep = isBinary ? 0.5 : 1 / (squaredNorm || 1);
    const firstStep = options.firstStep === undefined ? usualStep : options.firstStep * units.X ** 2;
    return model<Factors & { stepLength: Expr }>({
      ...loss.reporting,
      start: async (random, restart) => ({ ...(await start(random, restart)), stepLength: constant(firstStep) }),
      step(state) {
        const W = loss.updatedW(state);
        const longest = state.stepLength.max(usualStep / STEP_RANGE).min(usualStep * STEP_RANGE);
        return { W, ...cayleySearch(loss, { W, H: state.H }, longest, trials, I) };
      },
      resolved: { firstStep: firstStep / units.X ** 2 },
    });
  },
});
