// The one loop: restarts, stopping and progress.
import type { Factors } from "../algorithms/algebra.js";
import { preciseError } from "../algorithms/squared-error.js";
import type { Loop } from "../backends/engine.js";
import type { Expr } from "../expression/expr.js";
import { NumericalError } from "../matrix/errors.js";
import type { Setting } from "./method.js";
import type { HostFactors, Model, State } from "./model.js";
import { factorsOf, objectiveAt, watchObjectives } from "./objective.js";
import type { ScaledProblem } from "./problem.js";
import type { Fit, HistoryEntry } from "./result.js";
import { restartStream } from "./streams.js";

/** The best run. The factors are in the back end's units, and the rest in the caller's. */
export interface Outcome extends Pick<Fit, "objective" | "history" | "iterations" | "stopReason"> {
  readonly factors: HostFactors;
  readonly relativeError?: number;
}

/** Fixed, not timed, so that where a run stops does not depend on the machine. A check costs half an iteration. */
const ITERATIONS_PER_CHECK = 10;
const ITERATIONS_PER_FREE_CHECK = 2;
/** A rise of this many roundings of the objective's size means that there is nothing left but noise. */
const NOISE_ROUNDINGS = 100;
/** Restarts run side by side while they are this few, and their factors this small together. */
const MAX_SIDE_BY_SIDE = 8;
const MAX_SIDE_BY_SIDE_RANK = 128;
const MAX_SIDE_BY_SIDE_VALUES = 2 ** 23;

/** Makes the starts of the given restarts, and the loop that advances them together. */
export async function startRuns(
  { engine }: ScaledProblem,
  model: Model,
  seed: number,
  restarts: readonly number[],
): Promise<Loop<State[]>> {
  const starts: State[] = [];
  for (const restart of restarts) {
    starts.push(await engine.scope(async () => model.start(restartStream(seed, restart), restart)));
  }
  return engine.loop(starts, (states) => states.map((state) => model.step(state)), { consume: true });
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
  // Discarded steps leave the objective exactly as it was, so a standstill has to be seen twice.
  if (fall === 0 && history.at(-3)?.objective !== now.objective) return false;
  const noise = NOISE_ROUNDINGS * engine.session.epsilon * Math.max(history[0].objective, squaredNorm);
  const wanted = tolerance * (now.iteration - before.iteration) * Math.abs(now.objective);
  return fall <= wanted && -fall <= Math.max(wanted, noise);
}

/** One factor at a time, so that an objective of 0 stays 0 where the whole power would overflow. */
function inCallersUnits(objective: number, { units }: ScaledProblem, { degree = 2 }: Model): number {
  return objective === 0 ? 0 : objective * units.X ** (degree / 2) * units.X ** (degree / 2);
}

/** `error` is the squared error of `pair`, if that is known. */
async function relativeErrorOf({ problem, model }: Setting, pair: Factors, error?: number): Promise<number> {
  const { engine } = problem;
  if (model.relativeError) return engine.readNumber(model.relativeError(pair));
  return problem.relativeError(pair, error ?? (await preciseError(engine, problem, pair)));
}

async function finish(
  setting: Setting,
  state: State,
  checks: readonly HistoryEntry[],
  converged: boolean,
): Promise<Outcome> {
  const { problem, model, kinds } = setting;
  const { engine } = problem;
  const pair = factorsOf(state);
  const error = pair ? await preciseError(engine, problem, pair) : 0;
  const { iteration } = checks[checks.length - 1];
  const last = { iteration, objective: await objectiveAt(problem, model, state, error) };
  const history = [...checks.slice(0, -1), last].map((entry) => ({
    ...entry,
    objective: inCallersUnits(entry.objective, problem, model),
  }));
  const { output } = model;
  const result = output ? await engine.scope(async () => output(state)) : state;
  const returned = factorsOf(result);
  const declared = Object.fromEntries(Object.keys(kinds).map((name) => [name, result[name] as Expr]));
  return {
    factors: (await engine.read(declared)) as HostFactors,
    objective: history[history.length - 1].objective,
    ...(returned && { relativeError: await relativeErrorOf(setting, returned, output ? undefined : error) }),
    history,
    iterations: iteration,
    stopReason: converged ? "converged" : "max-iterations",
  };
}

function diverged(call: string, iteration: number): NumericalError {
  return new NumericalError(
    "diverged",
    `${call}: the fit left the range of finite numbers by iteration ${iteration}. ` +
      'Bring the weights of penalties and the size of the start nearer to the data, or pass backend: "reference".',
  );
}

export async function runRestarts(setting: Setting): Promise<Outcome> {
  const { call, problem, model, options } = setting;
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
      const { objectives, shortfalls } = await readObjectives();
      if (!objectives.every(Number.isFinite)) throw diverged(call, iteration);
      const leader = objectives.indexOf(Math.min(...objectives));
      const objective = inCallersUnits(objectives[leader], problem, model);
      onProgress?.({ iteration, maxIterations, objective, restart: restarts[leader] });
      engine.checkpoint();
      for (const [run, history] of running) {
        history.push({ iteration, objective: objectives[run] });
        const converged = model.shortfall ? shortfalls[run] < tolerance : hasConverged(history, tolerance, problem);
        if (!converged && iteration < maxIterations) continue;
        running.delete(run);
        if (objectives[run] >= lowest) continue;
        lowest = objectives[run];
        best = await finish(setting, loop.state[run], history, converged);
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
  if (!best || !Number.isFinite(best.relativeError ?? 0)) throw diverged(call, best?.iterations ?? 0);
  return best;
}
