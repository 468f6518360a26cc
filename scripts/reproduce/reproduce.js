// Runs the chosen experiments, records their figures and writes the page.
import { writeFileSync } from "node:fs";
import { allRows, families } from "./experiments.js";
import { measure } from "./measure.js";
import { renderPage } from "./page.js";
import { readResults, recorded, writeResults } from "./results.js";
import { belowPrototype } from "./shortfalls.js";

export const methodIds = [...new Set(allRows.map(({ method }) => method))];

/** Each distinct run once, with every score that any table wants of it. */
function distinct(runs) {
  const byKey = new Map();
  for (const run of runs) {
    const scores = new Set([...(byKey.get(run.key)?.scores ?? []), ...run.scores]);
    byKey.set(run.key, { ...run, scores: [...scores] });
  }
  return [...byKey.values()];
}

export async function reproduce({ only, missingOnly, resultsPath, pagePath }) {
  const runsOf = (rows) => rows.flatMap(({ published, defaults }) => [published, defaults].filter(Boolean));
  const baselinesOf = (rows) => rows.flatMap(({ baselines }) => baselines);
  const everyRun = distinct([...runsOf(allRows), ...baselinesOf(allRows)]);

  const chosen = allRows.filter(({ method }) => only?.includes(method) ?? true);
  const before = readResults(resultsPath);
  const isMissing = (run) => !recorded(before, run);
  const dueRuns = runsOf(chosen).filter((run) => !missingOnly || isMissing(run));
  const dueBaselines = baselinesOf(chosen).filter((run) => !(only || missingOnly) || isMissing(run));
  const due = new Set([...dueRuns, ...dueBaselines].map(({ key }) => key));

  for (const run of everyRun.filter(({ key }) => due.has(key))) {
    const started = performance.now();
    const figures = await measure(run);
    // Saved at once, so that an interrupted run loses little.
    writeResults(resultsPath, { ...readResults(resultsPath), [run.key]: figures }, everyRun);
    const means = run.scores.map((score) => score.format(figures[score.name].mean)).join(" / ");
    console.log(`${means}  ${run.key}  ${((performance.now() - started) / 1000).toFixed(1)} s`);
  }

  const results = readResults(resultsPath);
  writeFileSync(pagePath, renderPage(families, results));
  for (const { run } of belowPrototype(chosen, results)) console.warn(`Below the prototype: ${run.key}`);
  console.log(`Wrote ${pagePath}`);
}
