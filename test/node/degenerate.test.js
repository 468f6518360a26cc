import { describe, expect, test } from "vitest";
import { catalogue } from "../support/catalogue.js";
import { dense, planted, toCsr, uniform } from "../support/matrices.js";

const inputs = [
  ["one value", uniform(1, 1, 1), 1],
  ["one row", uniform(1, 6, 1), 1],
  ["one column", uniform(7, 1, 1), 2],
  ["fewer columns than clusters", uniform(12, 2, 1), 4],
  ["as many clusters as rows", uniform(3, 5, 1), 3],
  ["a square", uniform(6, 6, 1), 2],
  ["a constant", dense(8, 5, () => 3), 2],
  ["all zeros", dense(8, 5, () => 0), 2],
  ["two distinct rows", dense(10, 5, (row, col) => 1 + ((row % 2) * col) / 2), 4],
];

describe.each(["reference", "wasm"])("on %s", (backend) => {
  describe.each(catalogue)("%s", (_, { method, run }) => {
    test.each(inputs)("gives a finite result for %s", async (_, matrix, clusters) => {
      const truth = Array.from({ length: matrix.rows }, (_, row) => row % clusters);
      for (const X of [matrix, toCsr(matrix)]) {
        const fit = await run({ X, truth }, { clusters, backend, maxIterations: 40 });
        for (const name of method.info.factors) expect(fit[name].data.every(Number.isFinite), name).toBe(true);
        expect([fit.objective, fit.relativeError ?? 0].every(Number.isFinite)).toBe(true);
        expect([...fit.labels].filter((label) => label >= 0 && label < clusters)).toHaveLength(matrix.rows);
      }
    });

    test("keeps the best of several restarts", async () => {
      const data = planted(30, 12, 4, 5);
      const options = { clusters: 4, backend, maxIterations: 8, tolerance: 0 };
      const [one, many] = [await run(data, options), await run(data, { ...options, restarts: 10 })];
      expect(many.objective).toBeLessThanOrEqual(one.objective * (1 + 1e-5));
    });
  });
});
