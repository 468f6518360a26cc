import { expect, test } from "vitest";
import { symmetricEigen } from "../../src/algorithms/eigen.ts";
import { sketch } from "../../src/algorithms/svd.ts";
import { openWasm } from "../../src/backends/wasm/index.ts";
import { transposeDense } from "../../src/matrix/dense.ts";
import { seededRandom } from "../../src/matrix/random.ts";
import { withEngine } from "../support/backends.js";
import { dense, distance, multiply, uniform } from "../support/matrices.js";

const gramOf = (A) => multiply(transposeDense(A), A);
const identity = (size) => dense(size, size, (row, col) => Number(row === col));

test.each([
  ["one value", gramOf(uniform(3, 1, 1))],
  ["full rank", gramOf(uniform(50, 31, 1, -1))],
  ["low rank", gramOf(uniform(3, 12, 1))],
  ["repeated values", identity(5)],
  ["mixed signs", dense(6, 6, (row, col) => Number(Math.abs(row - col) === 1))],
])("eigenvectors rebuild a matrix of %s", (_, matrix) => {
  const { values, vectors } = symmetricEigen(matrix);
  const size = matrix.rows;
  expect(values).toEqual(values.toSorted((first, second) => second - first));
  expect(distance(gramOf(vectors), identity(size))).toBeLessThan(1e-13);
  const weighted = dense(size, size, (row, col) => vectors.data[row * size + col] * values[col]);
  expect(distance(multiply(weighted, transposeDense(vectors)), matrix)).toBeLessThan(1e-13);
});

test.each([0, 100])("a float32 sketch captures a matrix of low rank, offset by %i", async (offset) => {
  const lowRank = multiply(uniform(300, 6, 1, -1), uniform(6, 120, 2, -1));
  const X = { ...lowRank, data: lowRank.data.map((value) => value + offset) };
  const { U, SV } = await withEngine(openWasm, async (engine) =>
    engine.read(await sketch(engine, engine.upload(X), 26, seededRandom(0))),
  );
  // Enough for a start. The iterations on X itself do the rest.
  expect(distance(multiply(U, transposeDense(SV)), X)).toBeLessThan(1e-3);
});
