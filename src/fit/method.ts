import { openSession } from "../backends/choose.js";
import { Engine } from "../backends/engine.js";
import { storedCount } from "../matrix/csr.js";
import { parseMatrix } from "../matrix/parse.js";
import { seededRandom } from "../matrix/random.js";
import { finiteRange, refuseNegative } from "../matrix/survey.js";
import type { Matrix, MatrixInput } from "../matrix/types.js";
import { checkCommonOptions, checkGivenFactors, emptyLineWarnings, resolveRank } from "./checks.js";
import {
  type CommonDefaults,
  type CommonOptions,
  type CommonTable,
  commonOptions,
  type GivenFactors,
} from "./common-options.js";
import { runRestarts } from "./loop.js";
import type { Model, Problem } from "./model.js";
import { type GivenOptions, type OptionInfo, type OptionTable, type ParsedOptions, parseOptions } from "./option.js";
import { callersFactors, componentWeights, readLabels, warnOfDeadComponents } from "./present.js";
import { type ScaledProblem, type ScaleOn, uploadProblem } from "./problem.js";
import type { Fit, Warning } from "./result.js";

/** What `methods` lists: plain data. */
export interface MethodInfo {
  readonly id: string;
  readonly title: string;
  readonly family: "classic" | "graph" | "labelled" | "orthogonal" | "robust" | "deep" | "multiview";
  /** When to use it. */
  readonly about: string;
  readonly objective: string;
  /** Papers, by author, title and year. */
  readonly sources: readonly string[];
  /** Where it differs from its papers, and why. */
  readonly departures: readonly string[];
  readonly accepts: { readonly signed: boolean; readonly sparse: boolean };
  readonly options: Readonly<Record<string, OptionInfo>>;
}

type WithStart = { readonly init?: string | GivenFactors };

interface Definition<Table extends OptionTable, Resolved> extends Omit<MethodInfo, "options"> {
  readonly options: Table;
  readonly defaults: CommonDefaults;
  readonly scaleOn: ScaleOn;
  /** Fills in the defaults that depend on other options, and refuses what cannot work. `call` starts each message. */
  resolve(options: ParsedOptions<Table>, X: Matrix, call: string): Resolved;
  model(
    problem: Problem,
    options: Omit<ParsedOptions<Table> & CommonOptions, keyof Resolved> & Resolved,
  ): Promise<Model>;
}

type ResultOptions<Table, Resolved> = Omit<
  ParsedOptions<Table> & CommonOptions,
  keyof Resolved | "device" | "signal" | "onProgress"
> &
  Resolved;

/** A method as its users see it. With `clusters`, the fit has `labels`. */
export interface Method<Options = never, Resolved = unknown> {
  (X: MatrixInput, options: Options & { clusters: number }): Promise<Fit<Resolved> & { readonly labels: Int32Array }>;
  (X: MatrixInput, options: Options): Promise<Fit<Resolved>>;
  readonly info: MethodInfo;
}

/** A call that has passed its checks, with its data on a back end and its model built. */
export interface Setting {
  readonly call: string;
  readonly problem: ScaledProblem;
  readonly model: Model;
  readonly options: CommonOptions;
  readonly warnings: readonly Warning[];
}

type Runner = <Result>(X: unknown, options: unknown, use: (setting: Setting) => Promise<Result>) => Promise<Result>;

/** How `explain` reaches what is behind a method. */
export const runners = new WeakMap<object, Runner>();

/** The random streams of a seed that are not a restart's. */
export const STREAMS = { labels: 0, sketch: 1 } as const;

const NOT_DATA = ["device", "signal", "onProgress"];

async function fit({ call, problem, model, options, warnings }: Setting, method: string): Promise<Fit> {
  const { W, H, ...outcome } = await runRestarts(problem, model, options, call);
  const weights = componentWeights({ W, H });
  const order = Array.from(weights.keys());
  if (!problem.given) order.sort((first, second) => weights[second] - weights[first]);
  warnOfDeadComponents(
    problem,
    order.map((j) => weights[j]),
  );
  const { clusters, seed } = options;
  const labels = clusters && (await readLabels(problem, { W, H }, clusters, seededRandom(seed, STREAMS.labels)));
  const { backend, adapter } = problem.engine.session;
  problem.engine.checkpoint();
  return {
    method,
    ...callersFactors(problem, { W, H }, order),
    ...(labels ? { labels } : {}),
    ...outcome,
    backend,
    adapter,
    warnings,
    options: Object.fromEntries(
      Object.entries(options).filter(([name, value]) => value !== undefined && !NOT_DATA.includes(name)),
    ),
  };
}

export function defineMethod<Table extends OptionTable, Resolved>(
  definition: Definition<Table, Resolved>,
): Method<GivenOptions<CommonTable & Table>, ResultOptions<Table, Resolved>> {
  const { options: own, defaults, scaleOn, resolve, model, ...description } = definition;
  const table = { ...commonOptions(defaults), ...own };
  const call = description.id.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

  const run: Runner = async (input, given, use) => {
    const parsed = parseOptions(table, given ?? {}, call) as ParsedOptions<Table> &
      ParsedOptions<CommonTable> &
      WithStart;
    parsed.signal?.throwIfAborted();
    const X = parseMatrix(input, `${call}: X`);
    const range = finiteRange(X, `${call}: X`);
    if (!description.accepts.signed) refuseNegative(X, range, `${call}: X`, "shift the data up, or clip it at 0");
    const start = typeof parsed.init === "object" ? parsed.init : undefined;
    const rank = resolveRank(parsed, start, X, call);
    checkCommonOptions(parsed, start, call);
    const factors = start && checkGivenFactors(start, X, rank, call);
    const options = { ...parsed, rank, ...resolve(parsed, X, call) };
    const warnings = emptyLineWarnings(X);

    const { backend, device, signal, unitRows } = parsed;
    const engine = new Engine(await openSession({ backend, device, work: storedCount(X) * rank }), signal);
    try {
      const problem = await uploadProblem(engine, { X, range, rank, unitRows, scaleOn, given: factors, warnings });
      return await use({ call, problem, model: await model(problem, options), options, warnings });
    } finally {
      engine.close();
    }
  };

  const info: MethodInfo = {
    ...description,
    options: Object.fromEntries(Object.entries(table).map(([name, { info }]) => [name, info])),
  };
  const method = Object.assign((X: unknown, options: unknown) => run(X, options, (setting) => fit(setting, info.id)), {
    info,
  });
  runners.set(method, run);
  return method as Method<GivenOptions<CommonTable & Table>, ResultOptions<Table, Resolved>>;
}
