// A case yields rows. A row has a `label`, and either `skipped`, `failure`, or an `adapter` with `figures` and `scores`.

/** Something that a case needs is not on this machine. The message says how to get it. */
export class Unavailable extends Error {}

/** `goal` is `{ atLeast }` or `{ atMost }`, if there is one. */
export function score(value, unit, meaning, goal) {
  if (!goal) return { value, unit, meaning };
  return { value, unit, meaning, goal, met: "atLeast" in goal ? value >= goal.atLeast : value <= goal.atMost };
}

/** How many times as fast `ours` is as the fastest of `others`. */
export function speedUp(ours, others, atLeast) {
  const fastest = others.reduce((best, other) => (other.median < best.median ? other : best));
  return score(fastest.median / ours.median, "x", `as fast as ${fastest.name}`, atLeast && { atLeast });
}

/** Ten times the rows may cost at most twelve times as much. */
export function growth(small, large, what) {
  return score(large.median / small.median, "x", `the ${what} at ten times the rows`, { atMost: 12 });
}

export function errorRow(label, error) {
  const message = error?.message ?? String(error);
  const isUnavailable = error instanceof Unavailable || error?.code === "backend-unavailable";
  return isUnavailable ? { label, skipped: message } : { label, failure: message };
}

/** Runs a case to its end or its first error. */
export async function collectRows(run, context) {
  const rows = [];
  try {
    for await (const row of run(context)) rows.push(row);
  } catch (error) {
    rows.push(errorRow("The case", error));
  }
  return rows;
}
