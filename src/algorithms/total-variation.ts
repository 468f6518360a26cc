// Isotropic total variation of the columns of W, each of which is an image with a row for each pixel.
import { constant, type Expr, type Operand } from "../expression/expr.js";
import { FLOOR, negativePart, nonnegative, type Split } from "./algebra.js";

/** Something down the image, and the same across it. */
export type Directions = readonly [Expr, Expr];

/** Sparse matrices that take each pixel from its next neighbour. The row of a pixel that has none is empty. */
export type Differences = Directions;

const both = (make: (direction: 0 | 1) => Expr): Directions => [make(0), make(1)];
const slopes = (D: Differences, W: Expr): Directions => both((way) => D[way].dot(W));
const spreadBack = (D: Differences, [down, across]: Directions): Expr => D[0].T.dot(down).add(D[1].T.dot(across));
const squaredLength = ([down, across]: Directions): Expr => down.square().add(across.square());

/** `rounding` smooths the kink of the length at zero. */
function steepness(D: Differences, W: Expr, rounding: number): Expr {
  return squaredLength(slopes(D, W))
    .add(rounding ** 2)
    .sqrt();
}

export function totalVariation(D: Differences, W: Expr, rounding: number): Expr {
  return steepness(D, W, rounding).sum();
}

/** The gradient, split by its sign. */
export function variationGradient(D: Differences, W: Expr, rounding: number): Split {
  const lengths = steepness(D, W, rounding).max(FLOOR);
  const gradient = spreadBack(
    D,
    both((way) => D[way].dot(W).div(lengths)),
  );
  return { pull: negativePart(gradient), push: nonnegative(gradient) };
}

/** Half the gradient, split as a majoriser splits it, so that a multiplicative step on it cannot rise. */
export function majorisedVariation(D: Differences, W: Expr, rounding: number): Split {
  const pairs = both((way) => D[way].abs());
  const weights = constant(1).div(steepness(D, W, rounding).max(FLOOR));
  return {
    pull: spreadBack(
      pairs,
      both((way) => pairs[way].dot(W).mul(weights)),
    ).mul(0.5),
    push: spreadBack(pairs, [weights, weights]).mul(W),
  };
}

/** The dual iterate, the point ahead of it from which the next step starts, and the term that sets the momentum. */
type Dual = { readonly plain: Directions; readonly ahead: Directions; readonly term: Expr };

/** One over the largest eigenvalue of D'D on a grid. */
const DUAL_STEP = 1 / 8;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Fast dual projection (Beck and Teboulle, 2009) for the V >= 0 near Y with the least 1/2 ||V - Y||^2 + weight TV(V). */
export function denoising(D: Differences, Y: Expr, weight: Operand) {
  const project = (field: Directions): Directions => {
    const length = squaredLength(field).sqrt().max(weight).max(FLOOR);
    return both((way) => field[way].mul(weight).div(length));
  };
  const primal = (field: Directions): Expr => Y.sub(D[0].T.dot(field[0])).sub(D[1].T.dot(field[1]));
  const first = project(both((way) => D[way].dot(Y).mul(DUAL_STEP)));
  return {
    afterOneStep: { plain: first, ahead: first, term: constant(GOLDEN_RATIO) } as Dual,
    step({ plain: before, ahead, term }: Dual): Dual {
      const V = primal(ahead);
      const plain = project(both((way) => D[way].dot(V).mul(DUAL_STEP).add(ahead[way])));
      const next = term.square().add(0.25).sqrt().add(0.5);
      const momentum = term.sub(1).div(next);
      return { plain, ahead: both((way) => plain[way].sub(before[way]).mul(momentum).add(plain[way])), term: next };
    },
    result: ({ plain }: Dual): Expr => nonnegative(primal(plain)),
  };
}

/** A few steps of `denoising`, written out so that they can be part of an iteration. */
export function denoised(D: Differences, Y: Expr, weight: Operand, steps: number): Expr {
  const { afterOneStep, step, result } = denoising(D, Y, weight);
  return result(Array.from({ length: steps - 1 }).reduce<Dual>(step, afterOneStep));
}
