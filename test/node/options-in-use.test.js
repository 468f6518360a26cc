// What the options of the graph, concept and labelled methods promise.
import {
  accuracy,
  cdnmf,
  cf,
  cnmf,
  dcnmf,
  gcf,
  gnmf,
  gnmfosv,
  semiGnmfsc,
  semiNmf,
  structuredNmf,
  symnmf,
} from "partwise";
import { expect, test } from "vitest";
import { neighbourGraph } from "../../src/algorithms/graph.ts";
import { openWasm } from "../../src/backends/wasm/index.ts";
import { csrEntry } from "../../src/matrix/csr.ts";
import { transposeDense } from "../../src/matrix/dense.ts";
import { withEngine } from "../support/backends.js";
import { dense, distance, fromRows, multiply, planted, scaled, toCsr, toRows } from "../support/matrices.js";

const { X, truth } = planted(60, 15, 3);
const signed = { ...X, data: X.data.map((value) => (value === 0 ? 0 : value - 0.5)) };
const known = (names) => truth.map((label, row) => (row < 9 ? names[label] : -1));

test.each([
  [{ weighting: "binary" }, [1, 1]],
  [{ weighting: "heat", sigma: 2 }, [Math.exp(-1 / 8), Math.exp(-9 / 8)]],
  [{ weighting: "heat" }, [Math.exp(-3 / 11), Math.exp(-27 / 11)]],
  [{ weighting: "cosine" }, [Math.SQRT1_2, 5 / Math.sqrt(34)]],
])("a graph with %o has the weights worked out by hand", async (rule, [near, far]) => {
  const points = fromRows([
    [1, 0],
    [1, 1],
    [1, 4],
  ]);
  const graph = await withEngine(openWasm, (engine) =>
    neighbourGraph(engine, engine.upload(points), { neighbours: 1, ...rule }),
  );
  expect(
    distance(
      dense(3, 3, (row, col) => csrEntry(graph, row, col)),
      [
        [0, near, 0],
        [near, 0, far],
        [0, far, 0],
      ],
    ),
  ).toBeLessThan(1e-6);
});

test("sigma is in the units of X", async () => {
  const fitAt = (factor) =>
    gnmf(scaled(X, factor), { rank: 3, weighting: "heat", sigma: factor, unitRows: false, maxIterations: 5 });
  const [plain, large] = [await fitAt(1), await fitAt(1000)];
  expect(large.objective / plain.objective / 1e6).toBeCloseTo(1, 4);
});

test("gnmf follows the caller's graph, even against the data", async () => {
  const halves = truth.map((_, row) => Number(row >= 30));
  const graph = dense(60, 60, (row, col) => Number(row !== col && halves[row] === halves[col]));
  const skewed = { ...X, data: X.data.map((value, at) => value + (at % 15 === 0 ? halves[Math.floor(at / 15)] : 0)) };
  expect(accuracy(halves, (await gnmf(skewed, { clusters: 2, graph, lambda: 10 })).labels)).toBe(1);
});

test("gnmf keeps its components at length 1, and says when it lacks neighbours", async () => {
  const fit = await gnmf(toRows(X).slice(0, 4), { rank: 2 });
  expect(
    distance(
      toRows(fit.H).map((row) => Math.hypot(...row)),
      [1, 1],
    ),
  ).toBeLessThan(1e-6);
  expect(fit.warnings.map(({ code }) => code)).toContain("fewer-neighbours");
});

test.each([[semiNmf], [semiGnmfsc], [symnmf], [gcf]].map(([method]) => [method.info.id, method]))(
  "%s clusters signed data, dense or sparse",
  async (_, method) => {
    for (const data of [signed, toCsr(signed)])
      expect(accuracy(truth, (await method(data, { clusters: 3, restarts: 2 })).labels)).toBe(1);
  },
);

test("symnmf takes a similarity matrix of any scale, or a graph beside the data", async () => {
  const similarity = dense(60, 60, (row, col) => (truth[row] === truth[col] ? 1e30 : 1e28));
  const fit = await symnmf(similarity, { clusters: 3, input: "similarity" });
  expect(accuracy(truth, fit.labels)).toBe(1);
  expect((await symnmf(X, { clusters: 3, graph: similarity })).W).toEqual(fit.W);
});

test("the components of cf are mixtures of the caller's own rows", async () => {
  const data = scaled(X, 300);
  for (const unitRows of [true, false]) {
    const { G, H } = await cf(data, { rank: 3, unitRows });
    expect(distance(multiply(transposeDense(G), data), H)).toBeLessThan(1e-5);
  }
});

test("ncw is the weights 1 / (X colsums(X)')", async () => {
  const data = scaled(X, 20);
  const sums = toRows(transposeDense(data)).map((column) => column.reduce((sum, value) => sum + value));
  const sampleWeights = toRows(data).map((row) => 1 / row.reduce((sum, value, col) => sum + value * sums[col], 0));
  const options = { rank: 3, unitRows: false, lambda: 1e-4, mu: 0, maxIterations: 10, backend: "reference" };
  expect(
    distance(
      (await gcf(data, { ...options, sampleWeights: "ncw" })).W,
      (await gcf(data, { ...options, sampleWeights })).W,
    ),
  ).toBeLessThan(1e-9);
});

test("a stronger penalty makes gnmfosv more orthogonal, and semi-gnmfsc sparser", async () => {
  const overlap = async (alpha) => {
    const { W } = await gnmfosv(X, { rank: 3, lambda: 0, alpha1: alpha, alpha2: alpha });
    const products = toRows(multiply(transposeDense(W), W));
    return products[0][1] / Math.sqrt(products[0][0] * products[1][1]);
  };
  expect(await overlap(100)).toBeLessThan(0.3 * (await overlap(0)));
  const zeros = async (alpha) =>
    (await semiGnmfsc(signed, { rank: 3, alpha })).H.data.filter((value) => value === 0).length;
  expect(await zeros(0)).toBe(0);
  expect(await zeros(10)).toBeGreaterThan(10);
});

test.each(["multiplicative", "cayley"])(
  "structured-nmf keeps the rows of W at length 1 under the %s rule",
  async (rule) => {
    const { W } = await structuredNmf(X, { rank: 3, rule });
    expect(
      distance(
        toRows(W).map((row) => Math.hypot(...row)),
        Array(60).fill(1),
      ),
    ).toBeLessThan(1e-6);
  },
);

test.each([cnmf, dcnmf].map((method) => [method.info.id, method]))(
  "%s ties the rows of one class, bit for bit",
  async (_, method) => {
    const rows = toRows((await method(X, { labels: known([0, 1, 2]), unitRows: false })).W);
    expect([rows[3], rows[6], rows[4]]).toEqual([rows[0], rows[0], rows[1]]);
    expect(rows[9]).not.toEqual(rows[0]);
  },
);

test.each([cnmf, cdnmf, dcnmf].map((method) => [method.info.id, method]))(
  "%s answers in the caller's class numbers",
  async (_, method) => {
    const names = [40, 7, 1];
    for (const assign of ["nearest-class", "kmeans"]) {
      expect([...(await method(X, { labels: known(names), assign })).labels]).toEqual(
        truth.map((label) => names[label]),
      );
    }
    // A class with no labelled sample takes the lowest free number.
    expect([...(await method(X, { labels: known([0, 5, -1]), clusters: 3 })).labels]).toEqual(
      truth.map((label) => [0, 5, 1][label]),
    );
  },
);

test.each(["frobenius", "kl"])("cdnmf keeps labelled samples to their own components, with loss %s", async (loss) => {
  const rows = toRows((await cdnmf(X, { labels: known([0, 1, 2]), rank: 6, loss })).W);
  for (let row = 0; row < 9; row++) {
    expect(rows[row].filter((_, j) => Math.floor(j / 2) !== truth[row])).toEqual([0, 0, 0, 0]);
    expect(Math.max(...rows[row])).toBeGreaterThan(0);
  }
});
