// The one loop: restarts, stopping and progress.
import { preciseError } from "../algorithms/squared-error.js";
import type { Loop } from "../backends/engine.js";
import { NumericalError } from "../matrix/errors.js";
import { seededRandom } from "../matrix/random.js";
import type { Dense } from "../matrix/types.js";
import type { CommonOptions } from "./common-options.js";
import type { Model, State } from "./model.js";
import { objectiveAt, watchObjectives } from "./objective.js";
import type { ScaledProblem } from "./problem.js";
import type { Fit, HistoryEntry } from "./result.js";

/** The best run. The factors are in the back end's units, and the rest in the caller's. */
export interface Outcome extends Pick<Fit, "objective" | "relativeError" | "history" | "iterations" | "stopReason"> {
  readonly W: Dense;
  readonly H: Dense;
}

/** Fixed, not timed, so that where a run stops does not depend on the machine. A check costs half an iteration. */
const ITERATIONS_PER_CHECK = 10;
const ITERATIONS_PER_FREE_CHECK = 4;
/** A rise of this many roundings of the objective's size means that there is nothing left but noise. */
const NOISE_ROUNDINGS = 100;
/** Restarts run side by side while they are this few, and their factors this small together. */
const MAX_SIDE_BY_SIDE = 8;
const MAX_SIDE_BY_SIDE_RANK = 128;
const MAX_SIDE_BY_SIDE_VALUES = 2 ** 23;
/** The random stream of restart 0. Those below it belong to what all restarts share. */
const FIRST_RESTART_STREAM = 16;

/** Makes the starts of the given restarts, and the loop that advances them together. */
export async function startRuns(
  { engine }: ScaledProblem,
  model: Model,
  seed: number,
  restarts: readonly number[],
): Promise<Loop<State[]>> {
  const starts: State[] = [];
  for (const restart of restarts) {
    starts.push(
      await engine.scope(async () => model.start(seededRandom(seed, FIRST_RESTART_STREAM + restart), restart)),
    );
  }
  return engine.loop(starts, (states) => states.map((state) => model.step(state)));
}

export function groupRestarts({ X, rank }: ScaledProblem, restarts: number, first = 0): number[] {
  const fitting = Math.min(MAX_SIDE_BY_SIDE_RANK / rank, MAX_SIDE_BY_SIDE_VALUES / ((X.rows + X.cols) * rank));
  const length = Math.max(1, Math.min(Math.floor(fitting), MAX_SIDE_BY_SIDE, restarts - first));
  return Array.from({ length }, (_, index) => first + index);
}

function hasConverged(
  history: readonly HistoryEntry[],
  tolerance: number,
  { engine, squaredNorm }: ScaledProblem,
): boolean {
  if (history.length < 2 || tolerance === 0) return false;
  const [before, now] = history.slice(-2);
  const fall = before.objective - now.objective;
  const noise = NOISE_ROUNDINGS * engine.session.epsilon * Math.max(history[0].objective, squaredNorm);
  const wanted = tolerance * (now.iteration - before.iteration) * Math.abs(now.objective);
  return fall <= wanted && -fall <= Math.max(wanted, noise);
}

/** One factor at a time, so that an objective of 0 stays 0 where the whole power would overflow. */
function inCallersUnits(objective: number, { units }: ScaledProblem, { degree = 2 }: Model): number {
  return objective === 0 ? 0 : objective * units.X ** (degree / 2) * units.X ** (degree / 2);
}

async function finish(
  problem: ScaledProblem,
  model: Model,
  state: State,
  checks: readonly HistoryEntry[],
  converged: boolean,
): Promise<Outcome> {
  const { engine, unscaled } = problem;
  const { W, H } = state;
  const error = await preciseError(engine, problem, state);
  const { iteration } = checks[checks.length - 1];
  const last = { iteration, objective: await objectiveAt(problem, model, state, error) };
  const history = [...checks.slice(0, -1), last].map((entry) => ({
    ...entry,
    objective: inCallersUnits(entry.objective, problem, model),
  }));
  const { squaredNorm } = unscaled?.data ?? problem;
  const callersError = unscaled ? await preciseError(engine, unscaled.data, { W: W.mul(unscaled.weights), H }) : error;
  return {
    ...(await engine.read({ W, H })),
    objective: history[history.length - 1].objective,
    relativeError: squaredNorm > 0 ? Math.sqrt(callersError / squaredNorm) : 0,
    history,
    iterations: iteration,
    stopReason: converged ? "converged" : "max-iterations",
  };
}

export function diverged(call: string, iteration: number): NumericalError {
  return new NumericalError(
    "diverged",
    `${call}: the fit left the range of finite numbers by iteration ${iteration}. ` +
      'Bring the weights of penalties and the size of the start nearer to the data, or pass backend: "reference".',
  );
}

export async function runRestarts(
  problem: ScaledProblem,
  model: Model,
  options: CommonOptions,
  call: string,
): Promise<Outcome> {
  const { maxIterations, tolerance, onProgress } = options;
  const { engine } = problem;
  const interval = model.trackedError ? ITERATIONS_PER_FREE_CHECK : ITERATIONS_PER_CHECK;
  let best: Outcome | undefined;
  let lowest = Number.POSITIVE_INFINITY;

  const runGroup = async (restarts: readonly number[]): Promise<void> => {
    const loop = await startRuns(problem, model, options.seed, restarts);
    const readObjectives = await watchObjectives(problem, model, loop.state);
    const running = new Map(restarts.map((_, run): [number, HistoryEntry[]] => [run, []]));
    for (let iteration = 0; ; ) {
      const objectives = await readObjectives();
      if (!objectives.every(Number.isFinite)) throw diverged(call, iteration);
      const leader = objectives.indexOf(Math.min(...objectives));
      const objective = inCallersUnits(objectives[leader], problem, model);
      onProgress?.({ iteration, maxIterations, objective, restart: restarts[leader] });
      engine.checkpoint();
      for (const [run, history] of running) {
        history.push({ iteration, objective: objectives[run] });
        const converged = hasConverged(history, tolerance, problem);
        if (!converged && iteration < maxIterations) continue;
        running.delete(run);
        if (objectives[run] >= lowest) continue;
        lowest = objectives[run];
        best = await finish(problem, model, loop.state[run], history, converged);
      }
      if (running.size === 0) return;
      const count = Math.min(interval, maxIterations - iteration);
      await loop.run(count);
      iteration += count;
    }
  };

  for (let first = 0; first < options.restarts; ) {
    const restarts = groupRestarts(problem, options.restarts, first);
    await engine.temporarily(() => runGroup(restarts));
    first += restarts.length;
  }
  if (!best || !Number.isFinite(best.relativeError)) throw diverged(call, best?.iterations ?? 0);
  return best;
}
