import type { BackendName } from "../backends/session.js";
import { describeValue } from "../matrix/errors.js";
import type { MatrixInput } from "../matrix/types.js";
import { formatSummary, type PlanSummary } from "../plan/explain.js";
import type { Method } from "./definition.js";
import { groupRestarts, startRuns } from "./loop.js";
import { runners } from "./method.js";
import { invalidOption } from "./option.js";

export interface Explanation extends PlanSummary {
  readonly backend: BackendName;
  readonly adapter: string;
  /** All of the above, for printing. */
  readonly text: string;
}

/** What one iteration of `method(X, options)` would run. It does the work that comes before the first iteration. */
export async function explain<Options>(
  method: Method<Options>,
  X: MatrixInput,
  options: NoInfer<Options>,
): Promise<Explanation> {
  const run = runners.get(method);
  if (!run)
    throw invalidOption(
      "explain: the first argument",
      `must be a method such as nmf, but it is ${describeValue(method)}`,
    );
  return run(X, options, async ({ call, problem, model, options: { seed, restarts } }) => {
    const loop = await startRuns(problem, model, seed, groupRestarts(problem, restarts));
    const summary = loop.summarise(problem.X);
    if (!summary)
      throw invalidOption("explain: backend", '"reference" runs the algebra without a plan; use "wasm" or "webgpu"');
    const { backend, adapter } = problem.engine.session;
    return {
      ...summary,
      backend,
      adapter,
      text: `One iteration of ${call} on ${backend} (${adapter}):\n${formatSummary(summary)}`,
    };
  });
}
