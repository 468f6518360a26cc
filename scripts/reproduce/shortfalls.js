// Which of our figures are clearly worse than someone else's.
import { recorded } from "./results.js";

function shortfall(row, run, theirs, results) {
  const ours = run && theirs && recorded(results, run);
  const isShort = ours && theirs.some((figure, place) => run.scores[place].fallsShort(ours[place].mean, figure));
  return isShort ? [{ row, run, ours, theirs }] : [];
}

export function belowPrototype(rows, results) {
  return rows.flatMap((row) => {
    const [published, defaults] = [row.published, row.defaults].map((run) =>
      shortfall(row, run, run?.prototype, results),
    );
    return published.length > 0 && row.published.key === row.defaults?.key ? published : [...published, ...defaults];
  });
}

export function belowPaper(rows, results) {
  return rows.flatMap((row) => shortfall(row, row.published, row.paper, results));
}
