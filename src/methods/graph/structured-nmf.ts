import {
  type Factors,
  FLOOR,
  gram,
  multiplicative,
  nonnegative,
  type Split,
  unitRows,
} from "../../algorithms/algebra.js";
import { addRoughness, addSmoothing, updateComponents } from "../../algorithms/smoothing.js";
import { sketch, sketchWidth } from "../../algorithms/svd.js";
import type { Expr } from "../../expression/expr.js";
import { startOption } from "../../fit/common-options.js";
import { coefficients, components } from "../../fit/factors.js";
import { checkGraphOptions, graphOptions, graphTerms } from "../../fit/graph-options.js";
import { kmeansOnRows } from "../../fit/label-rules.js";
import { defineMethod } from "../../fit/method.js";
import { model } from "../../fit/model.js";
import { boolean, choice, number } from "../../fit/option.js";
import { uniformFactors, warnOfLockedZeros } from "../../fit/starts.js";
import { sketchStream } from "../../fit/streams.js";

const rowDots = (U: Expr, V: Expr): Expr => U.mul(V).rowSums();

/** Moves each row of W along the sphere, as far as it can go before an entry turns negative. */
function cayleyStep(W: Expr, { push: P, pull: N }: Split): Expr {
  const [p, q] = [rowDots(W, P), rowDots(W, N)];
  const G = P.sub(N).sub(W.mul(p.sub(q)));
  const s = rowDots(G, G);
  const along = p
    .mul(q)
    .mul(4)
    .add(rowDots(P, P).add(rowDots(N, N)).mul(2))
    .sub(s);
  const b = P.add(N).mul(p.add(q).mul(2)).add(W.mul(along));
  const c = P.add(W.mul(q)).mul(4);
  const tau = W.mul(8)
    .div(c.add(nonnegative(c.square().add(b.mul(W).mul(16))).sqrt()).max(FLOOR))
    .reduceRows("min");
  return nonnegative(W.mul(tau.square().mul(s).mul(-0.25).add(1)).sub(G.mul(tau)));
}

function multiplicativeStep(W: Expr, { push, pull }: Split): Expr {
  return multiplicative(W, { pull: pull.add(W.mul(rowDots(W, push))), push: push.add(W.mul(rowDots(W, pull))) });
}

/** Graph NMF whose rows of W have length 1, and are pushed apart unless the graph holds them together. */
export const structuredNmf = defineMethod({
  id: "structured-nmf",
  title: "NMF under structure constraints",
  family: "graph",
  about:
    "Clustering of images such as faces. The rows of W have length 1, and their cosines are pulled towards X Xᵀ, which after scaling is near 0: samples are pushed apart while the graph holds neighbours together.",
  objective: "1/2 (‖X − W H‖² + alpha ‖X Xᵀ − W Wᵀ‖² + beta tr(Wᵀ L W)), with W, H ≥ 0 and rows of W of length 1",
  sources: [
    "Jia, Li and Zhang, An algorithm of nonnegative matrix factorization under structure constraints for image clustering, 2022",
  ],
  departures: [
    'The default rule is multiplicative. The paper\'s Cayley step freezes a whole row once one entry nears 0, and is only of use when `beta` is a thousand times `alpha` or more. The published setting is `{ rule: "cayley", alpha: 0.01, beta: 100 }`.',
    "The Cayley step uses the bound of the paper's appendix, which differs from its equation 6, and moves all rows at once.",
    "X Xᵀ is never formed. The constant ‖X Xᵀ‖² in `objective` comes from the leading `rank` + 20 singular values, so it can be slightly low. It has no effect on the factors.",
  ],
  accepts: { signed: false, sparse: true },
  defaults: { maxIterations: 200, tolerance: 1e-6, unitRows: false },
  factors: { W: coefficients, H: components },
  scaleOn: "H",
  options: {
    alpha: number({ min: 0, about: "Weight of the structure term. Defaults to rank / n." }),
    beta: number({ min: 0, default: 1, about: "Weight of the graph." }),
    rule: choice(["multiplicative", "cayley"], { default: "multiplicative", about: "The update of W." }),
    unitColumnSums: boolean({
      default: true,
      about:
        "Fits X with each column divided by its sum, which the weights assume. H is scaled back, so W H still approximates X.",
    }),
    ...graphOptions,
    init: startOption(["random"], { factors: ["W", "H"], about: "The start, by default `random`." }),
  },

  resolve(options, call) {
    checkGraphOptions(options, call);
    return { init: options.init ?? "random" };
  },

  async model(problem, options) {
    const { engine, X, rank, units, given } = problem;
    const { alpha = rank / X.rows, rule } = options;
    const { W: smoothing } = await graphTerms(problem, { ...options, lambda: options.beta });
    // X X' is in units.X squared, like the objective, and W W' in none.
    const unit = units.X ** 2;
    const kernelNorm = await engine.scope(async () => {
      const { SV } = await sketch(engine, X, sketchWidth(X, rank), sketchStream(options.seed));
      return gram(SV).square().sum();
    });
    warnOfLockedZeros(problem, options.init);

    return model<Factors>({
      start(random) {
        const { W, H } = given ?? uniformFactors(problem, random, 1);
        return { W: given ? W : unitRows(W), H };
      },
      step(state) {
        const { W } = state;
        const H = updateComponents(X, state);
        const pull = X.dot(H.add(W.T.dot(X).mul(2 * alpha)).T);
        const push = W.dot(gram(H.T).add(gram(W).mul((2 * alpha) / unit)));
        const gradient = addSmoothing({ pull, push }, W, smoothing);
        return { W: unitRows(rule === "cayley" ? cayleyStep(W, gradient) : multiplicativeStep(W, gradient)), H };
      },
      objective({ W }, squaredError) {
        const structure = kernelNorm
          .mul(unit)
          .sub(W.T.dot(X).square().sum().mul(2))
          .add(gram(W).square().sum().div(unit));
        return addRoughness(squaredError().add(nonnegative(structure).mul(alpha)), W, smoothing).mul(0.5);
      },
      labels: kmeansOnRows,
      resolved: { alpha },
    });
  },
});
