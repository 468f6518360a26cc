import { type Factors, gram, negativePart, nonnegative } from "../../algorithms/algebra.js";
import { nearbyPolarFactor, polarFactor } from "../../algorithms/orthonormal.js";
import { singularVectors } from "../../algorithms/singular-vectors.js";
import { constant, type Expr, select } from "../../expression/expr.js";
import { startOption } from "../../fit/common-options.js";
import { components, orthogonal, signedCoefficients } from "../../fit/factors.js";
import { largestComponent } from "../../fit/label-rules.js";
import { defineMethod } from "../../fit/method.js";
import type { Model, Problem } from "../../fit/model.js";
import { number } from "../../fit/option.js";
import { type Random, uniformMatrix } from "../../matrix/random.js";
import { POMPILI } from "./sources.js";

type PenaltyState = Factors & Readonly<Record<"multipliers" | "penalty" | "stepLength" | "iteration", Expr>>;

/** In the caller's units. */
interface Schedule {
  readonly multiplierStep?: number;
  readonly firstPenalty?: number;
  readonly penaltyGrowth?: number;
  readonly firstStep?: number;
}

export const PENALTY_STOPPING = { maxIterations: 5000, tolerance: 1e-3 };
const DEFAULT_GROWTH = 1.01;
/** Of the largest singular value. A smaller one would take thousands of iterations to wake the penalty. */
const LEAST_SINGULAR_SHARE = 1e-3;
/** Of the largest squared singular value, which a penalty this much greater hides from any back end. */
const MAX_PENALTY_RATIO = 1e16;
/** Of a step that is sure to be safe. Once rounding decides the trials, the step would otherwise shrink for good. */
const LEAST_STEP_SHARE = 1e-4;

/** `firstW` gives the start of a restart, or nothing for the singular vectors. */
export async function penaltyModel(
  { engine, X, rank, units }: Problem,
  schedule: Schedule,
  firstW: (random: Random, restart: number) => Promise<Expr | undefined>,
): Promise<Model<PenaltyState>> {
  const { epsilon } = engine.session;
  const { U, values } = await singularVectors(engine, X, rank);
  const data = Array.from((await engine.read(values)).data);
  const top = (data[0] || 1) ** 2;
  const last = (data.findLast((value) => value > LEAST_SINGULAR_SHARE * data[0]) ?? 1) ** 2;
  const unit = units.X ** 2;
  const { penaltyGrowth = DEFAULT_GROWTH } = schedule;
  const multiplierStep = schedule.multiplierStep === undefined ? 10 * last : schedule.multiplierStep / unit;
  const firstPenalty = schedule.firstPenalty === undefined ? 0.01 * last : schedule.firstPenalty / unit;
  const firstStep = schedule.firstStep === undefined ? 1 / (top + firstPenalty) : schedule.firstStep * unit;
  const withBestH = (W: Expr): Factors => ({ W, H: nonnegative(W.T.dot(X)) });

  return {
    async start(random, restart) {
      const W = await firstW(random, restart);
      return {
        ...withBestH(W ? polarFactor(W, epsilon) : U),
        multipliers: constant(0, U),
        penalty: constant(firstPenalty),
        stepLength: constant(firstStep),
        iteration: constant(1),
      };
    },
    step({ W, H, multipliers, penalty, stepLength, iteration }) {
      const HHt = gram(H.T);
      const slope = W.dot(HHt).sub(X.dot(H.T)).sub(multipliers);
      const trial = nearbyPolarFactor(W.sub(slope.sub(negativePart(W).mul(penalty)).mul(stepLength)), epsilon);
      const move = trial.sub(W);
      // The change in the Lagrangian, term by term. The difference of its two values would be lost in rounding.
      const negativity = trial.min(0).square().sub(W.min(0).square());
      const change = move.mul(move.dot(HHt).mul(0.5).add(slope)).add(negativity.mul(penalty).mul(0.5));
      const isKept = change.sum().less(0);
      const next = select(isKept, trial, W);
      return {
        ...withBestH(next),
        multipliers: nonnegative(multipliers.sub(next.mul(multiplierStep).div(iteration))),
        penalty: penalty.mul(penaltyGrowth).min(MAX_PENALTY_RATIO * top),
        stepLength: stepLength.mul(select(isKept, 1.2, 0.5)).max(constant(LEAST_STEP_SHARE).div(penalty.add(top))),
        iteration: iteration.add(1),
      };
    },
    objective: (_, squaredError) => squaredError().mul(0.5),
    shortfall: ({ W }) => W.min(0).square().sum().div(rank).sqrt(),
    labels: largestComponent,
    resolved: { multiplierStep: multiplierStep * unit, firstPenalty: firstPenalty * unit, firstStep: firstStep / unit },
  };
}

/** Turns the singular vectors of X into clusters. W is orthonormal at every step, and nonnegative in the limit. */
export const onpMf = defineMethod({
  id: "onp-mf",
  title: "Orthogonal nonnegatively penalised matrix factorisation",
  family: "orthogonal",
  about:
    "Hard clusters by direction, with no random start and no need of restarts. It takes over a thousand iterations, and mostly ends with a lower error than `emOnmf`. W is orthonormal throughout and keeps tiny negative entries; clip them for display. With `unitRows`, it is orthonormal before its rows are scaled back.",
  objective:
    "1/2 ‖X − W H‖², with H ≥ 0 and Wᵀ W = I. It rises as an augmented Lagrangian forces W ≥ 0. Below, s₁ is the largest singular value of X, and s the last of the leading `rank` that is above s₁ / 1000",
  sources: [POMPILI],
  departures: [
    "The paper's `{ multiplierStep: 100, firstPenalty: 0.01 }` carry the units of X², and fail on small values. The defaults follow the data.",
    "H is max(Wᵀ X, 0), which is the exact answer when W is orthonormal. The paper runs a least-squares solver.",
    "The paper only sketches its line search. Here an iteration makes one trial, and the step length carries over: 1.2 times as long after a success, half as long after a failure.",
  ],
  accepts: { signed: false, sparse: true },
  defaults: {
    ...PENALTY_STOPPING,
    unitRows: false,
    stopsWhen: "the negative entries of W are less than this share of its norm",
  },
  factors: { W: orthogonal(signedCoefficients), H: components },
  scaleOn: "H",
  componentsAreClusters: true,
  options: {
    multiplierStep: number({
      min: 0,
      about: "The multipliers' step, which is divided by the iteration. Defaults to 10 s².",
    }),
    firstPenalty: number({ min: 0, about: "The first weight of the negative entries of W. Defaults to s² / 100." }),
    penaltyGrowth: number({
      min: 1,
      max: 10,
      default: DEFAULT_GROWTH,
      about: "The factor on that weight in each iteration.",
    }),
    firstStep: number({ min: 0, about: "The first step length for W. Defaults to 1 / (s₁² + `firstPenalty`)." }),
    init: startOption(["svd", "random"], {
      factors: ["W"],
      about: "The start, which is made orthonormal: by default `svd`, whose restarts after the first are random.",
    }),
  },

  resolve: ({ init }) => ({ init: init ?? "svd" }),

  model(problem, options) {
    const { engine, X, rank, given } = problem;
    return penaltyModel(problem, options, async (random, restart) =>
      options.init === "random" || restart > 0 ? engine.upload(uniformMatrix(X.rows, rank, random)) : given?.W,
    );
  },
});
