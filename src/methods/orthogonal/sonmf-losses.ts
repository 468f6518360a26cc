import { type Factors, FLOOR, gram, inner, nonnegative } from "../../algorithms/algebra.js";
import { constant, type Expr } from "../../expression/expr.js";
import { kmeansOnUnitRows } from "../../fit/label-rules.js";
import type { Model } from "../../fit/model.js";

/** What the two solvers need of a loss. */
export interface Loss {
  updatedW(factors: Factors): Expr;
  /** The polar solver makes the rows of H as like the rows of this as it can. */
  target(factors: Factors): Expr;
  gradientInH(factors: Factors): Expr;
  /** Positive if adding `move` to H lowers the loss. */
  gain(factors: Factors, move: Expr): Expr;
  readonly reporting: Omit<Model<Factors>, "start" | "step">;
}

export function squaredLoss(X: Expr): Loss {
  const updatedW = ({ H }: Factors): Expr => nonnegative(X.dot(H.T));
  return {
    updatedW,
    target: ({ W }) => W.T.dot(X),
    gradientInH: ({ W, H }) => gram(W).dot(H).sub(W.T.dot(X)).mul(2),
    // The length of W H does not depend on an orthonormal H.
    gain: ({ W }, move) => inner(W.T.dot(X), move),
    reporting: {
      objective: (_, squaredError) => squaredError(),
      output: (state) => ({ W: updatedW(state), H: state.H }),
    },
  };
}

/** Beyond this, the exponential would overflow float32. */
const MAX_LOGIT = 80;
/** One over the largest curvature of the Bernoulli loss. */
const SAFE_STEP = 4;

/** The probabilities are dense, so they are kept apart from X, and meet a factor before they meet it. */
export function bernoulliLoss(X: Expr, squaredNorm: number, newtonDamping?: number): Loss {
  const chances = ({ W, H }: Factors): Expr => constant(1).div(W.dot(H).mul(-1).min(MAX_LOGIT).exp().add(1));
  const gradientInH = (factors: Factors): Expr => factors.W.T.dot(chances(factors)).sub(factors.W.T.dot(X));
  const objective = ({ W, H }: Factors): Expr => {
    const logits = W.dot(H);
    const softplus = logits.abs().mul(-1).exp().add(1).log().add(nonnegative(logits));
    return softplus.sum().sub(inner(W.T.dot(X), H));
  };
  return {
    updatedW({ W, H }) {
      const P = chances({ W, H });
      const gradient = P.dot(H.T).sub(X.dot(H.T));
      if (newtonDamping === undefined) return nonnegative(W.sub(gradient.mul(SAFE_STEP)));
      const curvature = P.sub(P.square()).dot(H.square().T);
      return nonnegative(W.sub(gradient.mul(newtonDamping).div(curvature.max(FLOOR))));
    },
    target: (factors) => gram(factors.W).dot(factors.H).sub(gradientInH(factors).mul(SAFE_STEP)),
    gradientInH,
    gain: ({ W, H }, move) => objective({ W, H }).sub(objective({ W, H: H.add(move) })),
    reporting: {
      objective,
      degree: 0,
      labels: kmeansOnUnitRows,
      relativeError(factors) {
        const P = chances(factors);
        const error = P.square().sum().sub(inner(X, P).mul(2)).add(squaredNorm);
        return error.max(0).div(Math.max(squaredNorm, 1)).sqrt();
      },
    },
  };
}
