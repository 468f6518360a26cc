// HALS with inner sweeps (Gillis and Glineur, 2012) and extrapolation (Ang and Gillis, 2019). A step that raises the
// objective is discarded on the device, so the objective cannot rise and nothing is read back.
import { constant, type Expr, type Operand, select } from "../expression/expr.js";
import { type Factors, gram, nonnegative } from "./algebra.js";
import { addPenalties, type Penalties, penalisedSweep } from "./penalty.js";
import { expandedError } from "./squared-error.js";

/** What HALS needs of X, so that a low-rank sketch can stand in for it. */
export interface Operator {
  times(B: Expr): Expr;
  transposeTimes(B: Expr): Expr;
  readonly squaredNorm: number;
}

export type AcceleratedState = Factors & {
  /** The last W before extrapolation, and the H that the next step starts from. */
  readonly plainW: Expr;
  readonly aheadH: Expr;
  readonly momentum: Expr;
  readonly momentumCap: Expr;
  readonly error: Expr;
};

const INNER_SWEEPS = 3;
const FIRST_MOMENTUM = 0.5;
const MOMENTUM_GROWTH = 1.01;
const CAP_GROWTH = 1.005;
const MOMENTUM_CUT = 1.5;
/** Two objectives this many roundings of ||X||^2 apart cannot be told from each other. */
const NOISE_ROUNDINGS = 4;

export function operatorOf(X: Expr, squaredNorm: number): Operator {
  return { times: (B) => X.dot(B), transposeTimes: (B) => X.T.dot(B), squaredNorm };
}

export function acceleratedStart(X: Operator, { W, H }: Factors): AcceleratedState {
  const error = expandedError(X.squaredNorm, H, X.transposeTimes(W), gram(W));
  return { W, H, plainW: W, aheadH: H, momentum: constant(FIRST_MOMENTUM), momentumCap: constant(1), error };
}

export function acceleratedStep(
  X: Operator,
  state: AcceleratedState,
  penalties: Penalties,
  epsilon: number,
): AcceleratedState {
  const { aheadH, momentum, momentumCap } = state;
  const extrapolate = (Z: Expr, previous: Expr): Expr => nonnegative(Z.add(Z.sub(previous).mul(momentum)));

  const plainW = penalisedSweep(state.W, X.times(aheadH.T), gram(aheadH.T), penalties.W, INNER_SWEEPS);
  const W = extrapolate(plainW, state.plainW);
  const [XtW, WtW] = [X.transposeTimes(W), gram(W)];
  const H = penalisedSweep(aheadH.T, XtW, WtW, penalties.H, INNER_SWEEPS).T;
  const error = expandedError(X.squaredNorm, H, XtW, WtW);

  const rise = addPenalties(error.mul(0.5), { W, H }, penalties).sub(
    addPenalties(state.error.mul(0.5), state, penalties),
  );
  const noise = NOISE_ROUNDINGS * epsilon * X.squaredNorm;
  const keep = (next: Operand, old: Operand): Expr => select(rise.less(noise), next, old);
  // Where rounding hides the change, the step is kept and the momentum cut: plain HALS needs no check.
  const helped = rise.less(-noise);
  return {
    W: keep(W, state.W),
    H: keep(H, state.H),
    plainW: keep(plainW, state.W),
    aheadH: keep(extrapolate(H, state.H), state.H),
    error: keep(error, state.error),
    momentum: select(helped, momentum.mul(MOMENTUM_GROWTH).min(momentumCap), momentum.div(MOMENTUM_CUT)),
    momentumCap: keep(momentumCap.mul(CAP_GROWTH).min(1), momentum),
  };
}
