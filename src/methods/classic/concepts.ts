// Concept factorisation, X ~ W H with H = G'X, as `cf`, `lccf` and `gcf` share it.
import { type Factors, FLOOR, gram, inner, multiplicative, rowNorms } from "../../algorithms/algebra.js";
import { addRoughnesses, addSmoothing, type Smoothings } from "../../algorithms/smoothing.js";
import { expandedError } from "../../algorithms/squared-error.js";
import type { Expr } from "../../expression/expr.js";
import { startOption } from "../../fit/common-options.js";
import { coefficients, components, mixture } from "../../fit/factors.js";
import { type Model, model, type Problem } from "../../fit/model.js";
import { warnOfLockedZeros } from "../../fit/starts.js";
import { type Random, uniformMatrix } from "../../matrix/random.js";

export type Concepts = Factors & { readonly G: Expr };
type Init = Parameters<typeof warnOfLockedZeros>[1];

export const conceptFactors = { W: coefficients, H: components, G: mixture };

export function conceptStartOption(usual: "random" | "unit") {
  return startOption(["random", "unit"], {
    factors: ["W", "G"],
    about: `The start, by default \`${usual}\`. Both have concepts of length 1; \`random\` has a W in proportion to the data, and \`unit\` a far larger one, which makes a graph count for more.`,
  });
}

export function conceptStart({ engine, X, rank, given }: Problem, init: Init, random: Random): Concepts {
  if (given) return { W: given.W, G: given.G, H: given.G.T.dot(X) };
  const [W, G] = [0, 1].map(() => engine.upload(uniformMatrix(X.rows, rank, random)));
  const lengths = rowNorms(G.T.dot(X)).max(FLOOR);
  return { W: W.mul(init === "unit" ? lengths.T : 2 / rank), G: G.div(lengths.T), H: G.T.dot(X).div(lengths) };
}

/** `weights` is a column with the weight of each sample's error. X X' is never formed. */
export function conceptModel(problem: Problem, init: Init, smoothings: Smoothings = {}, weights?: Expr): Model {
  const { X, squaredNorm } = problem;
  const weigh = (M: Expr): Expr => (weights ? M.mul(weights) : M);
  warnOfLockedZeros(problem, init, ["W", "G"]);

  return model<Concepts & { XHt: Expr }>({
    start(random) {
      const start = conceptStart(problem, init, random);
      return { ...start, XHt: X.dot(start.H.T) };
    },
    step(old) {
      const V = weigh(old.W);
      const WtV = old.W.T.dot(V);
      // In terms of H', which X then carries back to the samples. Without a feature graph, X H' is at hand.
      const { pull, push } = addSmoothing({ pull: X.T.dot(V), push: old.H.T.dot(WtV) }, old.H.T, smoothings.H);
      const G = multiplicative(old.G, { pull: X.dot(pull), push: smoothings.H ? X.dot(push) : old.XHt.dot(WtV) });
      const H = G.T.dot(X);
      const XHt = X.dot(H.T);
      const gradient = { pull: weigh(XHt), push: weigh(old.W.dot(gram(H.T))) };
      return { W: multiplicative(old.W, addSmoothing(gradient, old.W, smoothings.W)), G, H, XHt };
    },
    trackedError: ({ W, H, XHt }) => expandedError(squaredNorm, W.T, XHt, gram(H.T)),
    objective({ W, H, XHt }, squaredError) {
      const weightedError = (): Expr =>
        weigh(X.square().rowSums())
          .sum()
          .add(inner(weigh(W), W.dot(gram(H.T)).sub(XHt.mul(2))))
          .max(0);
      return addRoughnesses(weights ? weightedError() : squaredError(), { W, H }, smoothings);
    },
  });
}
