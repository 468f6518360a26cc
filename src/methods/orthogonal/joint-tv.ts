// The solvers of onmf-tv that have total variation in their objective. All but mul2 keep Z, a twin of W.
import { type Factors, FLOOR, gram, inner, multiplicative, nonnegative, type Split } from "../../algorithms/algebra.js";
import { type Draws, inGroup } from "../../algorithms/draws.js";
import { identity } from "../../algorithms/semi.js";
import { updateComponents } from "../../algorithms/smoothing.js";
import {
  type Differences,
  denoised,
  majorisedVariation,
  totalVariation,
  variationGradient,
} from "../../algorithms/total-variation.js";
import { addTwinPenalties, squaredDistance, twinGradient } from "../../algorithms/twins.js";
import { constant, type Expr, type Operand, select } from "../../expression/expr.js";
import { type Model, model, type Problem } from "../../fit/model.js";
import { LOWEST_ENTRY, type Start } from "./starts.js";

/** A problem with its image, its start, and its weights in the back end's units. */
export interface Segmentation extends Problem {
  readonly differences: Differences;
  readonly start: Start;
  readonly orthogonality: number;
  readonly coupling: number;
  readonly smoothing: number;
  readonly rounding: number;
  readonly denoisingSteps: number;
  readonly batches: number;
  deal(count: number): Draws;
}

type Twins = Factors & { readonly Z: Expr };

/** The start and the objective of the solvers that have Z. `share` is the part of `smoothing` that counts. */
function twinModel(task: Segmentation, share: number): Pick<Model<Twins>, "start" | "objective"> {
  const { engine, rank, given, differences, smoothing, rounding } = task;
  const I = identity(engine, rank);
  return {
    async start(random, restart) {
      const { W, H } = await task.start(random, restart);
      return { W, H, Z: given?.Z ?? W };
    },
    objective: ({ W, Z }, squaredError) =>
      addTwinPenalties(squaredError(), W, Z, I, task)
        .mul(0.5)
        .add(totalVariation(differences, W, rounding).mul(share * smoothing)),
  };
}

function multiplicativeStep(
  { X, smoothing }: Segmentation,
  { W: oldW, H }: Factors,
  penalty: Split,
  variation: Split,
): Factors {
  const pull = X.dot(H.T).add(penalty.pull).add(variation.pull.mul(smoothing));
  const push = oldW.dot(gram(H.T)).add(penalty.push).add(variation.push.mul(smoothing));
  const W = multiplicative(oldW, { pull, push }).max(LOWEST_ENTRY);
  return { W, H: updateComponents(X, { W, H }).max(LOWEST_ENTRY) };
}

function mul1(task: Segmentation): Model {
  return model<Twins>({
    ...twinModel(task, 0.5),
    step(state) {
      const variation = majorisedVariation(task.differences, state.W, task.rounding);
      const { W, H } = multiplicativeStep(task, state, twinGradient(task, state.W, state.Z), variation);
      return { W, H, Z: multiplicative(state.Z, twinGradient(task, state.Z, W)).max(LOWEST_ENTRY) };
    },
  });
}

function mul2(task: Segmentation): Model {
  const { engine, rank, start, differences, orthogonality, smoothing, rounding } = task;
  const I = identity(engine, rank);
  return model<Factors>({
    start,
    step({ W, H }) {
      const penalty = { pull: W.mul(orthogonality), push: W.dot(gram(W).mul(orthogonality)) };
      return multiplicativeStep(task, { W, H }, penalty, variationGradient(differences, W, rounding));
    },
    objective: ({ W }, squaredError) =>
      squaredError()
        .mul(0.5)
        .add(squaredDistance(I, gram(W)).mul(orthogonality / 4))
        .add(totalVariation(differences, W, rounding).mul(smoothing)),
  });
}

/** Five steps of the power method from a column of ones. */
function largestEigenvalue(K: Expr): Expr {
  // With a norm of 1, five products stay in range, and none needs scaling.
  const size = inner(K, K).sqrt().max(FLOOR);
  const unit = K.div(size);
  const fourth = unit.dot(unit.dot(unit.dot(unit.rowSums())));
  const fifth = unit.dot(fourth);
  return inner(fifth, fifth).div(inner(fourth, fourth).max(FLOOR)).sqrt().mul(size).max(FLOOR);
}

/** Proximal gradient steps. `pace` is the share of the safe step length that is taken. */
function proximalSteps(task: Segmentation) {
  const { X, differences, orthogonality, coupling, smoothing, denoisingSteps } = task;
  const penaltyCurvature = (other: Expr): Expr => largestEigenvalue(gram(other)).mul(orthogonality).add(coupling);
  const penaltySlope = (own: Expr, other: Expr): Expr => {
    const { pull, push } = twinGradient(task, own, other);
    return push.sub(pull);
  };
  return {
    /** `share` is the part of the columns of H that are not masked out. */
    W({ W, H, Z }: Twins, pace: Expr, share: Operand = 1): Expr {
      const HHt = gram(H.T);
      const length = pace.div(largestEigenvalue(HHt).add(penaltyCurvature(Z).mul(share)));
      const slope = W.dot(HHt).sub(X.dot(H.T)).add(penaltySlope(W, Z).mul(share));
      return denoised(differences, W.sub(slope.mul(length)), length.mul(share).mul(smoothing), denoisingSteps);
    },
    H({ W, H }: Factors, pace: Expr): Expr {
      const slope = gram(W).dot(H).sub(W.T.dot(X));
      return nonnegative(H.sub(slope.mul(pace.div(largestEigenvalue(gram(W))))));
    },
    Z: (W: Expr, Z: Expr, pace: Expr): Expr =>
      nonnegative(Z.sub(penaltySlope(Z, W).mul(pace.div(penaltyCurvature(W).max(FLOOR))))),
  };
}

const FULL_PACE = /* @__PURE__ */ constant(1);

/** Each factor in turn steps from its value in `from`, with the newest values of the others. */
function alternate(task: Segmentation, { H, Z }: Twins, from: Twins, pace: Expr): Twins {
  const steps = proximalSteps(task);
  const W = steps.W({ W: from.W, H, Z }, pace);
  return { W, H: steps.H({ W, H: from.H }, pace), Z: steps.Z(W, from.Z, pace) };
}

function palm(task: Segmentation): Model {
  return model<Twins>({ ...twinModel(task, 1), step: (state) => alternate(task, state, state, FULL_PACE) });
}

const INERTIAL_PACE = 0.9;

function ipalm(task: Segmentation): Model {
  const { start, objective } = twinModel(task, 1);
  return model<Twins & { before: Twins; done: Expr }>({
    async start(random, restart) {
      const twins = await start(random, restart);
      return { ...twins, before: twins, done: constant(0) };
    },
    step({ before, done, ...now }) {
      const momentum = done.div(done.add(3));
      const ahead = (name: keyof Twins): Expr => now[name].sub(before[name]).mul(momentum).add(now[name]);
      const from = { W: ahead("W"), H: ahead("H"), Z: ahead("Z") };
      return { ...alternate(task, now, from, constant(INERTIAL_PACE)), before: now, done: done.add(1) };
    },
    objective,
  });
}

type SpringState = Twins & Readonly<Record<"iteration" | "stage", Expr> & Record<"rows" | "columns", readonly Expr[]>>;

function spring(task: Segmentation): Model {
  const { X, batches } = task;
  const { start, objective } = twinModel(task, 1);
  const [rowDraws, columnDraws] = [task.deal(X.rows), task.deal(X.cols)];
  const steps = proximalSteps(task);
  return model<SpringState>({
    start: async (random, restart) => ({
      ...(await start(random, restart)),
      iteration: constant(1),
      stage: constant(1),
      rows: rowDraws.start(random),
      columns: columnDraws.start(random),
    }),
    step({ W, H, Z, iteration, stage, rows, columns }) {
      const pace = FULL_PACE.div(stage.sqrt());
      for (let batch = 0; batch < batches; batch++) {
        const chosen = inGroup(columnDraws.current(columns), batch).T;
        W = steps.W({ W, H: H.mul(chosen), Z }, pace, chosen.sum().div(X.cols));
        H = steps.H({ W: W.mul(inGroup(rowDraws.current(rows), batch)), H }, pace);
        Z = steps.Z(W, Z, FULL_PACE);
      }
      return {
        W,
        H,
        Z,
        iteration: iteration.add(1),
        stage: select(iteration.less(stage.mul(batches)), stage, stage.add(1)),
        rows: rowDraws.next(rows),
        columns: columnDraws.next(columns),
      };
    },
    objective,
  });
}

export const jointSolvers = { palm, ipalm, spring, mul1, mul2 };
