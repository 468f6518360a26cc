import type { Factors } from "../algorithms/algebra.js";
import { hasCancelled, preciseError, quickError } from "../algorithms/squared-error.js";
import { constant, type Expr } from "../expression/expr.js";
import { invariant } from "../matrix/errors.js";
import type { Model, Problem, State } from "./model.js";

/** W and H, if the model has both. */
export function factorsOf({ W, H }: State): Factors | undefined {
  return H && { W, H };
}

function requireFactors(state: State): Factors {
  const factors = factorsOf(state);
  invariant(factors, "only a model with H has a squared error");
  return factors;
}

/** The objective, in the back end's units, given the exact squared error. */
export function objectiveAt({ engine }: Problem, model: Model, state: State, error: number): Promise<number> {
  return engine.readNumber(model.objective(state, () => constant(error)));
}

/** Plans the objectives and any shortfalls of the states once, and returns a function that reads their present values. */
export async function watchObjectives(
  problem: Problem,
  model: Model,
  states: readonly State[],
): Promise<() => Promise<{ objectives: number[]; shortfalls: number[] }>> {
  const { engine } = problem;
  const errors: Expr[] = [];
  const objectives = states.map((state, run) =>
    model.objective(state, () => {
      errors[run] ??= model.trackedError?.(state) ?? quickError(problem, requireFactors(state));
      return errors[run];
    }),
  );
  const measures = states.flatMap((state) => model.shortfall?.(state) ?? []);
  const read = await engine.watch([...measures, ...objectives, ...errors]);
  return async () => {
    const values = await read();
    const shortfalls = values.splice(0, measures.length);
    for (const [run, error] of values.splice(states.length).entries()) {
      if (!hasCancelled(engine, problem, error)) continue;
      values[run] = await objectiveAt(
        problem,
        model,
        states[run],
        await preciseError(engine, problem, requireFactors(states[run])),
      );
    }
    return { objectives: values, shortfalls };
  };
}
