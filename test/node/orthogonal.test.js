// The orthogonal family's refusals, its segments, its variants on awkward input, and its memory.
import { accuracy, emOnmf, explain, InputError, nnpca, OptionError, onmfTv, sonmf } from "partwise";
import { describe, expect, test } from "vitest";
import { B, dense, distance, planted, scaled, toCsr, uniform } from "../support/matrices.js";
import { phantom } from "../support/phantom.js";

const grid = { width: 2, height: 2 };
const corners = [
  [0, 0],
  [0, 1],
  [1, 0],
];

test.each([
  [{}, OptionError, "say where the rows of X lie, with { grid: { width, height } } or { coordinates }"],
  [{ grid: { width: 3, height: 2 } }, InputError, "a grid of 3 x 2 has 6 pixels, but X has 4 rows"],
  [{ grid: [2, 2] }, OptionError, "grid must be { width, height } in pixels, but it is an array"],
  [{ grid: null }, OptionError, "grid must be { width, height } in pixels, but it is null"],
  [{ grid: { width: 0.5, height: 8 } }, OptionError, "grid.width must be a whole number of 1 or more, but it is 0.5"],
  [{ grid, coordinates: corners }, OptionError, "grid says what coordinates says"],
  [{ coordinates: corners }, InputError, "coordinates must be 4 x 2, but it is 3 x 2"],
  [
    { coordinates: [...corners, [1, 1.5]] },
    OptionError,
    "coordinates must be whole numbers, but row 3, column 1 is 1.5",
  ],
  [{ coordinates: [...corners, [0, 1]] }, OptionError, "coordinates has (0, 1) in both row 1 and row 3"],
  [{ coordinates: scaled([...corners, [1, 1]], 50) }, OptionError, "coordinates has no two pixels 1 apart"],
  [{ grid, batches: 2 }, OptionError, 'batches is of no use to solver "palm"'],
  [{ grid, solver: "spring", batches: 5 }, OptionError, "batches is 5, but X is 4 x 4; ask for at most 4"],
  [{ grid, solver: "spring", denoisingSteps: 51 }, OptionError, "denoisingSteps comes to 204 in an iteration"],
])("onmfTv refuses %j", async (options, kind, message) => {
  const error = await onmfTv(B, { clusters: 2, ...options }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(kind);
  expect(error.message).toContain(`onmfTv: ${message}`);
});

test.each([
  [{ loss: "bernoulli" }, 'loss "bernoulli" takes zeros and ones, but row 0, column 0 of X is 2'],
  [{ loss: "bernoulli", unitRows: true }, "unitRows would leave"],
  [{ trials: 5 }, 'trials needs solver "cayley"'],
  [{ solver: "cayley", damping: 0.1 }, 'damping needs loss "bernoulli"'],
])("sonmf refuses %j", (options, message) =>
  expect(sonmf(B, { rank: 2, ...options })).rejects.toThrow(`sonmf: ${message}`),
);

test("nnpca refuses unitRows", () =>
  expect(nnpca(B, { rank: 2, unitRows: true })).rejects.toThrow("scale the rows of X yourself"));

test("emOnmf labels new samples from given centres alone", async () => {
  const { X, truth } = planted(60, 20, 4);
  const { H, labels } = await emOnmf(X, { clusters: 4 });
  const fit = await emOnmf(planted(60, 20, 4, 2).X, { init: { H }, clusters: 4, maxIterations: 0 });
  expect(fit.labels).toEqual(labels);
  expect(accuracy(truth, labels)).toBe(1);
  expect((await emOnmf(X, { init: { H } })).options).toMatchObject({ rank: 4, restarts: 1 });
});

describe("on a phantom", () => {
  const grid = { width: 40, height: 40 };
  const image = phantom(grid, 60, 5, 1);

  test.each([
    ...["palm", "ipalm", "mul1", "mul2"].map((solver) => ({ solver, maxIterations: 100 })),
    { solver: "spring", maxIterations: 25 },
    ...["kmeans", "em-onmf", "ding"].map((base) => ({ solver: "separated", base })),
  ])("total variation makes the segments of a noisy image more accurate: %o", async (variant) => {
    const correct = async (options) =>
      accuracy(image.truth, (await onmfTv(image.X, { grid, clusters: 5, ...variant, ...options })).labels);
    const [smooth, rough] = [await correct({}), await correct({ smoothing: 0 })];
    expect(smooth).toBeGreaterThan(0.9);
    expect(smooth).toBeGreaterThan(rough + 0.1);
  });
});

const segmenting = [
  ...["ipalm", "spring", "mul1", "mul2"].map((solver) => ({ solver })),
  ...["kmeans", "em-onmf", "ding", "choi", "onp-mf"].map((base) => ({ solver: "separated", base })),
];
const variants = [
  ...segmenting.map((options) => [options, (X) => [onmfTv, X, { grid: { width: X.rows, height: 1 } }]]),
  [{ solver: "cayley" }, (X) => [sonmf, X]],
  ...["polar", "cayley"].map((solver) => [
    { solver, loss: "bernoulli" },
    (X) => [sonmf, { ...X, data: X.data.map(Math.sign) }],
  ]),
];

describe.each(variants)("the variant %j", (options, callFor) => {
  const fitOf = (matrix, more, convert = (X) => X) => {
    const [method, X, required] = callFor(matrix);
    return method(convert(X), { ...options, ...required, clusters: Math.min(3, X.rows), maxIterations: 12, ...more });
  };

  test("gives one result for dense and sparse input, at any scale, and again from its resolved options", async () => {
    const { X } = planted(45, 14, 3);
    const expected = await fitOf(X, { backend: "reference" });
    for (const fit of [await fitOf(X, {}, toCsr), await fitOf(X, { ...expected.options, backend: "wasm" })])
      expect(distance(fit.W, expected.W)).toBeLessThan(1e-3);
    for (const factor of [1e-25, 1e20])
      expect((await fitOf(scaled(X, factor))).relativeError).toBeCloseTo(expected.relativeError, 3);
  });

  test("stays finite on degenerate data", async () => {
    for (const X of [
      uniform(1, 1, 1),
      uniform(7, 1, 1),
      uniform(3, 9, 1),
      dense(8, 5, () => 3),
      dense(8, 5, () => 0),
    ]) {
      const { W, H, objective, relativeError, orthogonalityError } = await fitOf(X);
      expect([...W.data, ...H.data, objective, relativeError, orthogonalityError].every(Number.isFinite)).toBe(true);
    }
  });
});

test.each(["reference", "wasm"])("the longest iterations that the options allow run on %s", async (backend) => {
  const { X } = planted(40, 40, 2);
  const usual = { rank: 2, backend, maxIterations: 1, init: "random", grid: { width: 8, height: 5 } };
  for (const options of [{ denoisingSteps: 200 }, { solver: "spring", batches: 40 }]) {
    const { objective, history } = await onmfTv(X, { ...usual, ...options });
    expect(objective).toBeLessThan(history[0].objective);
  }
  const searched = await nnpca(X, { rank: 2, backend, maxIterations: 1, refinements: 100 });
  expect(searched.relativeError).toBeLessThan(0.5);
});

test("the memory of onmfTv is linear in the pixels", async () => {
  const peakAt = async (side) => {
    const options = { clusters: 4, grid: { width: side, height: side }, init: "random", backend: "wasm" };
    return (await explain(onmfTv, uniform(side * side, 8, 1), options)).peakBytes;
  };
  expect((await peakAt(128)) / (await peakAt(64))).toBeLessThan(4.1);
});

test.each([
  ["nnpca", nnpca, {}],
  ["sonmf with the Bernoulli loss", sonmf, { loss: "bernoulli" }],
  ["the same by a line search", sonmf, { loss: "bernoulli", solver: "cayley" }],
])("%s never holds a sparse X as a dense matrix", async (_, method, options) => {
  const [rows, cols] = [6000, 5000];
  const indptr = Int32Array.from({ length: rows + 1 }, (_, at) => at);
  const X = {
    rows,
    cols,
    indptr,
    indices: indptr.slice(1).map((at) => at % cols),
    data: new Float32Array(rows).fill(1),
  };
  const { peakBytes } = await explain(method, X, { rank: 4, backend: "wasm", ...options });
  expect(peakBytes).toBeLessThan(0.2 * 4 * rows * cols);
});
