// Turns the files in families/ into rows of runs. README.md describes those files.
import * as partwise from "partwise";
import { kmeansBaseline } from "./baselines.js";
import { ACC, NMI } from "./scores.js";

const methodsById = new Map(Object.values(partwise).map((exported) => [exported.info?.id, exported]));

export function describeOptions(options) {
  const pairs = Object.entries(options).map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
  return pairs.length > 0 ? `{ ${pairs.join(", ")} }` : "{}";
}

/** The key holds the options and the number of trials, so a changed experiment never shows an old figure. */
function runOf(name, data, scores, fit, prototype) {
  return { key: `${name} on ${data.name}, ${data.repeats}`, data, scores, fit, prototype };
}

function rowsOf({ method, variants, scores = [ACC, NMI], baselines = [kmeansBaseline] }) {
  const call = methodsById.get(method);
  // Where the paper's settings are the defaults, the two columns then share one run.
  const withoutDefaults = (options) =>
    Object.fromEntries(Object.entries(options).filter(([name, value]) => value !== call.info.options[name]?.default));
  return variants.flatMap((variant) =>
    variant.rows.map(({ data, paper, prototype = {}, ...overrides }) => {
      const methodRun = (column, settings) => {
        const options = withoutDefaults({ ...variant.options, ...settings, ...overrides.options });
        const fit = (trial) => call(trial.X, { ...trial.options, ...options, seed: trial.seed, backend: "wasm" });
        return runOf(`${method} ${describeOptions(options)}`, data, scores, fit, prototype[column]);
      };
      return {
        method,
        variant,
        data,
        paper,
        scores,
        published:
          variant.published && overrides.published !== false
            ? methodRun("published", { ...variant.published, ...overrides.published })
            : undefined,
        defaults: variant.defaults === false ? undefined : methodRun("defaults", {}),
        baselines: baselines.map(({ name, fit }) => ({ ...runOf(name, data, scores, fit, prototype[name]), name })),
      };
    }),
  );
}

const placeInCatalogue = ({ tables }) => partwise.methods.findIndex(({ id }) => id === tables[0].method);

export const families = Object.values(import.meta.glob("./families/*.js", { eager: true, import: "family" }))
  .sort((first, second) => placeInCatalogue(first) - placeInCatalogue(second))
  .map((family) => ({ ...family, tables: family.tables.map((table) => ({ ...table, rows: rowsOf(table) })) }));

export const allRows = families.flatMap(({ tables }) => tables.flatMap(({ rows }) => rows));
