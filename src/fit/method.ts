import { openSession } from "../backends/choose.js";
import { Engine } from "../backends/engine.js";
import { storedCount } from "../matrix/csr.js";
import { parseMatrix } from "../matrix/parse.js";
import { finiteRange, refuseNegative } from "../matrix/survey.js";
import { checkCommonOptions, checkGivenFactors, emptyLineWarnings, resolveRank } from "./checks.js";
import { type CommonOptions, type CommonTable, commonOptions, type GivenFactors } from "./common-options.js";
import type { Definition, MethodInfo, MethodOf, Options } from "./definition.js";
import type { FactorKinds } from "./factors.js";
import { kmeansOnWeightedRows } from "./label-rules.js";
import { runRestarts } from "./loop.js";
import type { HostFactors, Model } from "./model.js";
import { type OptionTable, type ParsedOptions, parseOptions } from "./option.js";
import { measureOrthogonality } from "./orthogonality.js";
import { componentWeights, reorderComponents, toCallersUnits, warnOfDeadComponents } from "./present.js";
import { type ScaledProblem, uploadProblem } from "./problem.js";
import type { Warning } from "./result.js";
import { labelStream } from "./streams.js";

/** A call that has passed its checks, with its data on a back end and its model built. */
export interface Setting {
  readonly call: string;
  readonly problem: ScaledProblem;
  readonly model: Model & { readonly extras?: unknown };
  readonly kinds: FactorKinds;
  readonly options: CommonOptions;
  readonly warnings: readonly Warning[];
}

type Runner = <Result>(X: unknown, options: unknown, use: (setting: Setting) => Promise<Result>) => Promise<Result>;

/** How `explain` reaches what is behind a method. */
export const runners = new WeakMap<object, Runner>();

const NOT_DATA = ["device", "signal", "onProgress"];

async function readLabels(
  { problem, model, options }: Setting,
  factors: HostFactors,
  clusters: number,
): Promise<Int32Array> {
  const labels = await (model.labels ?? kmeansOnWeightedRows)(problem, factors, clusters, labelStream(options.seed));
  const used = new Set(labels).size;
  if (used < clusters) {
    problem.warn({
      code: "fewer-clusters",
      message: `The samples fall into ${used} of the ${clusters} clusters that were asked for.`,
    });
  }
  return labels;
}

async function fit(setting: Setting, method: string, keepsOrder: boolean): Promise<object> {
  const { problem, model, kinds, options, warnings } = setting;
  const { factors, ...outcome } = await runRestarts(setting);
  const weights = componentWeights(factors);
  const order = Array.from(weights.keys());
  if (!problem.given && !keepsOrder) order.sort((first, second) => weights[second] - weights[first]);
  warnOfDeadComponents(
    problem,
    order.map((j) => weights[j]),
  );
  reorderComponents(factors, kinds, order);
  const labels = options.clusters && (await readLabels(setting, factors, options.clusters));
  const { backend, adapter } = problem.engine.session;
  const resolved = Object.entries({ ...options, ...model.resolved });
  problem.engine.checkpoint();
  const presented = toCallersUnits(factors, kinds, problem);
  return {
    method,
    ...presented,
    ...measureOrthogonality(presented, kinds),
    ...(model.extras as object | undefined),
    ...(labels ? { labels } : {}),
    ...outcome,
    backend,
    adapter,
    warnings,
    options: Object.fromEntries(resolved.filter(([name, value]) => value !== undefined && !NOT_DATA.includes(name))),
  };
}

export function defineMethod<Table extends OptionTable, Kinds extends FactorKinds, Resolved, Extras = unknown>(
  definition: Definition<Table, Kinds, Resolved, Extras>,
): MethodOf<Table, Kinds, Resolved, Extras> {
  const { id, title, family, about, objective, sources, departures, accepts, factors: kinds, scaleOn } = definition;
  const startKinds = { ...kinds, ...definition.startFactors };
  const table = { ...commonOptions(definition.defaults), ...definition.options };
  const call = id.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

  const run: Runner = async (input, given, use) => {
    const parsed = parseOptions(table, given ?? {}, call);
    const { init, backend, device, signal } = parsed as ParsedOptions<CommonTable> & { init?: string | GivenFactors };
    signal?.throwIfAborted();
    const X = parseMatrix(input, `${call}: X`);
    const range = finiteRange(X, `${call}: X`);
    if (!accepts.signed)
      refuseNegative(X, range, `${call}: X`, "shift the data up, or use semiNmf, which takes any sign");
    const settled = {
      ...parsed,
      ...definition.resolve(parsed, { name: call, X, range }),
    } as ParsedOptions<CommonTable> & { unitRows: boolean; unitColumnSums?: boolean };
    const start = typeof init === "object" ? init : undefined;
    const rank = resolveRank(
      settled,
      start,
      definition.componentsAreClusters ? { rows: X.rows, cols: X.rows } : X,
      call,
    );
    checkCommonOptions(settled, start, call);
    const factors = start && checkGivenFactors(start, startKinds, X, rank, call);
    const options = { ...settled, rank } as Options<Table, Resolved>;
    const warnings = emptyLineWarnings(X);

    const engine = new Engine(await openSession({ backend, device, work: storedCount(X) * rank }), signal);
    try {
      const { unitRows, unitColumnSums } = settled;
      const problem = await uploadProblem(engine, {
        X,
        range,
        rank,
        unitRows,
        unitColumnSums,
        scaleOn,
        kinds: startKinds,
        given: factors,
        warnings,
      });
      return await use({ call, problem, model: await definition.model(problem, options), kinds, options, warnings });
    } finally {
      engine.close();
    }
  };

  const options = Object.fromEntries(Object.entries(table).map(([name, { info }]) => [name, info]));
  const info: MethodInfo = {
    id,
    title,
    family,
    about,
    objective,
    sources,
    departures,
    accepts,
    factors: Object.keys(kinds),
    options,
  };
  const method = (X: unknown, given: unknown): Promise<object> =>
    run(X, given, (setting) => fit(setting, id, definition.keepsOrder ?? false));
  runners.set(method, run);
  return Object.assign(method, { info }) as MethodOf<Table, Kinds, Resolved, Extras>;
}
