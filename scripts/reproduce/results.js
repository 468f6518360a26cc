// The committed record of every figure, by the key of its run.
import { existsSync, readFileSync, writeFileSync } from "node:fs";

export function readResults(path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {};
}

/** In the order of `runs`, and without the figures of experiments that are gone. */
export function writeResults(path, results, runs) {
  const kept = Object.fromEntries(runs.map(({ key }) => [key, results[key]]));
  writeFileSync(path, `${JSON.stringify(kept, null, 2)}\n`);
}

/** A `{ mean, standardError }` for each score of the run, or undefined unless all were recorded. */
export function recorded(results, { key, scores }) {
  const figures = scores.map(({ name }) => results[key]?.[name]);
  return figures.every(Boolean) ? figures : undefined;
}
