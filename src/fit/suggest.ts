/** What other libraries call our options and their values. */
const OTHER_NAMES: ReadonlyMap<string, string> = new Map([
  ["k", "rank"],
  ["components", "rank"],
  ["ncomponents", "rank"],
  ["maxiter", "maxIterations"],
  ["iterations", "maxIterations"],
  ["tol", "tolerance"],
  ["randomstate", "seed"],
  ["ninit", "restarts"],
  ["beta", "loss"],
  ["betaloss", "loss"],
  ["mu", "multiplicative"],
  ["cd", "hals"],
  ["kullbackleibler", "kl"],
  ["gpu", "webgpu"],
  ["cpu", "wasm"],
]);

const simplified = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, "");

/** Insertions, deletions, changes and swaps of neighbours. */
function editDistance(from: string, to: string): number {
  const table = Array.from({ length: from.length + 1 }, (_, i) =>
    Array.from({ length: to.length + 1 }, (_, j) => i + j),
  );
  for (let i = 1; i <= from.length; i++) {
    for (let j = 1; j <= to.length; j++) {
      const isSwap = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      const changed = isSwap ? table[i - 2][j - 2] + 1 : table[i - 1][j - 1] + Number(from[i - 1] !== to[j - 1]);
      table[i][j] = Math.min(changed, table[i - 1][j] + 1, table[i][j - 1] + 1);
    }
  }
  return table[from.length][to.length];
}

/** The name that `given` was probably meant to be. */
export function nearestName(given: string, names: readonly string[]): string | undefined {
  const plain = simplified(given.slice(0, 64));
  const alias = OTHER_NAMES.get(plain);
  if (alias && names.includes(alias)) return alias;
  const distances = names.map((name) => editDistance(plain, simplified(name)));
  const least = Math.min(...distances);
  return least <= Math.max(1, plain.length / 2.5) ? names[distances.indexOf(least)] : undefined;
}
