// The solver of onmf-tv that clusters first, and then smooths the membership maps once.
import { type Factors, inner, keepLargest, nonnegative } from "../../algorithms/algebra.js";
import { denoising } from "../../algorithms/total-variation.js";
import type { Expr } from "../../expression/expr.js";
import { type Model, model, type State } from "../../fit/model.js";
import { assignmentModel, DEFAULT_POWER_STEPS } from "./em-onmf.js";
import type { Segmentation } from "./joint-tv.js";
import { multiplicativeModel } from "./onmf.js";
import { penaltyModel } from "./onp-mf.js";

export const BASES = ["kmeans", "em-onmf", "ding", "choi", "onp-mf"] as const;
export type Base = (typeof BASES)[number];

/** Each pixel wholly in its largest component, and the mean of each cluster. */
function hardened(X: Expr, W: Expr): Factors {
  const members = keepLargest(W).sign();
  return { W: members, H: members.T.dot(X).div(members.columnSums().T.max(1)) };
}

async function baseModel(task: Segmentation, base: Base, startsFromSvd: boolean): Promise<Model> {
  const { X, start } = task;
  switch (base) {
    case "kmeans":
      return model<Factors>({
        start: async (random, restart) => hardened(X, (await start(random, restart)).W),
        step: (state) => state,
        objective: (_, squaredError) => squaredError(),
      });
    case "em-onmf":
      return model<Factors>({
        ...assignmentModel(task, DEFAULT_POWER_STEPS, async (random, restart) => (await start(random, restart)).H),
        output: ({ W }) => hardened(X, W),
      });
    case "onp-mf": {
      const firstW: Parameters<typeof penaltyModel>[2] = async (random, restart) =>
        startsFromSvd && restart === 0 ? undefined : (await start(random, restart)).W;
      return { ...(await penaltyModel(task, {}, firstW)), resolved: {} };
    }
    default:
      return multiplicativeModel(task, base, start);
  }
}

/** `smoothing` is a share of the root mean square length of a row of W. */
export async function separated(task: Segmentation, base: Base, startsFromSvd: boolean): Promise<Model> {
  const { engine, differences, smoothing, denoisingSteps } = task;
  const first = await baseModel(task, base, startsFromSvd);
  return {
    ...first,
    async output(state: State) {
      const { W: rough, H } = (await (first.output?.(state) ?? state)) as Factors;
      const W = await engine.compute(nonnegative(rough));
      const weight = inner(W, W).div(W.rows).sqrt().mul(smoothing);
      const { afterOneStep, step, result } = denoising(differences, W, weight);
      const loop = await engine.loop(afterOneStep, step);
      await loop.run(denoisingSteps - 1);
      return { W: result(loop.state), H };
    },
  };
}
