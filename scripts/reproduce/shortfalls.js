// Which of our figures are clearly worse than someone else's.
import { recorded } from "./results.js";

function shortfalls(row, run, others, results) {
  const figures = run && others && recorded(results, run);
  if (!figures) return [];
  return others
    .map((theirs, place) => ({ row, run, score: run.scores[place], ours: figures[place], theirs }))
    .filter(({ score, ours, theirs }) => score.fallsShort(ours.mean, theirs));
}

export function belowPrototype(rows, results) {
  return rows.flatMap((row) =>
    [row.published, row.defaults].flatMap((run) => shortfalls(row, run, run?.prototype, results)),
  );
}

export function belowPaper(rows, results) {
  return rows.flatMap((row) => shortfalls(row, row.published, row.paper, results));
}
