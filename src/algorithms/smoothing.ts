// Graph terms of an objective. Each function takes an absent term as a weight of 0, and then adds no work.
import type { Expr } from "../expression/expr.js";
import { type Factors, inner, multiplicative, rowDistances, type Split } from "./algebra.js";
import { betaGradient } from "./divergence.js";
import type { Graph } from "./graph.js";

/** `weight` tr(Z' L Z): the weighted sum, over the edges, of the squared distance between their rows of Z. */
export type Smoothing = Graph & { readonly weight: number };

/** Over the rows of W, and over the columns of H. */
export type Smoothings = { readonly W?: Smoothing; readonly H?: Smoothing };

/** Summed edge by edge. The shorter sum(Z * (D Z - A Z)) cancels when Z is smooth, as a strong weight makes it. */
export function addRoughness(objective: Expr, Z: Expr, smoothing?: Smoothing): Expr {
  return smoothing ? objective.add(inner(smoothing.A, rowDistances(Z)).mul(smoothing.weight / 2)) : objective;
}

export function addRoughnesses(objective: Expr, { W, H }: Factors, smoothings: Smoothings): Expr {
  return addRoughness(addRoughness(objective, W, smoothings.W), H.T, smoothings.H);
}

/** Adds `weight` L Z to a gradient. */
export function addSmoothing({ pull, push }: Split, Z: Expr, smoothing?: Smoothing): Split {
  if (!smoothing) return { pull, push };
  const { A, D, weight } = smoothing;
  return { pull: pull.add(A.dot(Z).mul(weight)), push: push.add(D.mul(weight).mul(Z)) };
}

/** The multiplicative update of H under the squared error. */
export function updateComponents(X: Expr, { W, H }: Factors, smoothing?: Smoothing): Expr {
  return multiplicative(H.T, addSmoothing(betaGradient(X.T, H.T, W.T, 2), H.T, smoothing)).T;
}

/** One multiplicative iteration of graph NMF, H first. `pool` ties rows of W by summing their gradients. */
export function smoothedStep(X: Expr, state: Factors, smoothings: Smoothings, pool = (M: Expr): Expr => M): Factors {
  const { W } = state;
  const H = updateComponents(X, state, smoothings.H);
  const { pull, push } = addSmoothing(betaGradient(X, W, H, 2), W, smoothings.W);
  return { W: multiplicative(W, { pull: pool(pull), push: pool(push) }), H };
}
