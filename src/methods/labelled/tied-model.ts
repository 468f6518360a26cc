// NMF in which samples with one label share their row of W, as `cnmf` and `dcnmf` have it.
import type { Factors } from "../../algorithms/algebra.js";
import { addRoughnesses, type Smoothings, smoothedStep } from "../../algorithms/smoothing.js";
import { uploadTies } from "../../algorithms/ties.js";
import { classesOf, classRule } from "../../fit/known-labels.js";
import { type Model, model, type Problem } from "../../fit/model.js";
import { startFrom, warnOfLockedZeros } from "../../fit/starts.js";

interface TiedOptions {
  readonly labels: Int32Array;
  readonly assign: Parameters<typeof classRule>[1];
  readonly init: Parameters<typeof startFrom>[1] & Parameters<typeof warnOfLockedZeros>[1];
}

export function tiedModel(problem: Problem, { labels, assign, init }: TiedOptions, smoothings: Smoothings = {}): Model {
  const classes = classesOf(labels);
  const { pool, tie } = uploadTies(problem.engine, classes.of, classes.names.length);
  warnOfLockedZeros(problem, init);
  return model<Factors>({
    // The update keeps rows equal but does not make them so.
    start(random) {
      const { W, H } = startFrom(problem, init, random);
      return { W: tie(W), H };
    },
    step: (state) => smoothedStep(problem.X, state, smoothings, pool),
    objective: (state, squaredError) => addRoughnesses(squaredError(), state, smoothings),
    labels: classRule(classes, assign),
  });
}
