// Results as text, for the terminal and for the page.

export function formatNumber(value) {
  return Math.abs(value) >= 100 ? Math.round(value).toLocaleString("en") : value.toPrecision(3);
}

const withUnit = (text, unit) => (unit === "x" || unit === "%" ? `${text}${unit}` : `${text} ${unit}`);

export function formatMedian({ median, unit }) {
  return withUnit(formatNumber(median), unit);
}

export function formatSpread({ min, max, samples }) {
  return samples.length > 1 ? `${formatNumber(min)} to ${formatNumber(max)}` : "";
}

export function formatScore({ value, unit }) {
  return withUnit(formatNumber(value), unit);
}

export function formatGoal({ goal, unit }) {
  return "atLeast" in goal ? `at least ${withUnit(goal.atLeast, unit)}` : `at most ${withUnit(goal.atMost, unit)}`;
}

function rowLines({ label, adapter, figures, scores, note, skipped, failure }) {
  if (skipped) return [`  ${label}: skipped. ${skipped}`];
  if (failure) return [`  ${label}: FAILED. ${failure}`];
  const width = Math.max(...figures.map(({ name }) => name.length));
  const verdict = (score) => (score.goal ? ` (goal: ${formatGoal(score)}) ${score.met ? "met" : "MISSED"}` : "");
  return [
    `  ${label} [${adapter}]`,
    ...figures.map((each) =>
      `      ${each.name.padEnd(width)} ${formatMedian(each).padStart(13)}   ${formatSpread(each)}`.trimEnd(),
    ),
    ...scores.map((score) => `    = ${formatScore(score)} ${score.meaning}${verdict(score)}`),
    ...(note ? [`      ${note}`] : []),
  ];
}

export function formatCase({ id, title, host, seconds, rows }) {
  return [`${id}: ${title} (${host}, ${Math.round(seconds)} s)`, ...rows.flatMap(rowLines)].join("\n");
}

export function formatFacts(facts) {
  const width = Math.max(...Object.keys(facts).map((name) => name.length));
  return Object.entries(facts)
    .map(([name, value]) => `${name.padEnd(width)}  ${value}`)
    .join("\n");
}

export function tally(cases) {
  const rows = cases.flatMap((each) => each.rows);
  const scores = rows.flatMap((row) => row.scores ?? []);
  return {
    met: scores.filter(({ met }) => met === true).length,
    missed: scores.filter(({ met }) => met === false).length,
    skipped: rows.filter((row) => row.skipped).length,
    failed: rows.filter((row) => row.failure).length,
  };
}

export function formatTally({ met, missed, skipped, failed }) {
  return `Goals: ${met} met, ${missed} missed. Rows: ${skipped} skipped, ${failed} failed.`;
}
