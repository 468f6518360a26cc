import { accuracy, nmf } from "partwise";
import { describe, expect, test } from "vitest";
import { B, dense, distance, multiply, planted, scaled, toCsr, toRows, uniform } from "../support/matrices.js";

const codes = ({ warnings }) => warnings.map(({ code }) => code);

function divergence(X, { W, H }, beta) {
  const terms = { 1: (x, y) => (x ? x * Math.log(x / y) : 0) - x + y, 0: (x, y) => x / y - Math.log(x / y) - 1 };
  const term =
    terms[beta] ??
    ((x, y) => (x ** beta + (beta - 1) * y ** beta - (x && beta * x * y ** (beta - 1))) / (beta * (beta - 1)));
  return multiply(W, H).data.reduce((sum, model, at) => sum + term(X.data[at], model), 0);
}

describe.each(["reference", "wasm"])("nmf on %s", (backend) => {
  test.each([-1, 0, 0.5, 1, 1.5, 2, 3])("minimises the beta divergence %f, in the caller's units", async (loss) => {
    const X = uniform(23, 17, 1, loss > 0 ? -30 : 5, 100);
    X.data.set(X.data.map((value) => Math.max(value, 0)));
    const options = { rank: 3, loss, solver: "multiplicative", maxIterations: 40, tolerance: 0, backend };
    const fit = await nmf(X, options);
    expect(fit.objective / divergence(X, fit, loss)).toBeCloseTo(1, 4);
    const objectives = fit.history.map(({ objective }) => objective);
    expect(objectives).toEqual(objectives.toSorted((first, second) => second - first));
    expect(objectives.at(-1)).toBeLessThan(0.8 * objectives[0]);
    const sparse = await nmf(toCsr(X), options);
    expect(distance(sparse.W, fit.W)).toBeLessThan(1e-4);
    expect(sparse.objective / fit.objective).toBeCloseTo(1, 4);
  });

  test.each([{}, { accelerate: true }, { solver: "multiplicative" }])(
    "penalties keep their meaning at any scale, with %o",
    async (options) => {
      const X = uniform(30, 12, 1, 0, 500);
      const weights = { l1W: 40, l1H: 70, l2W: 9, l2H: 15 };
      const fit = await nmf(X, { rank: 3, ...weights, ...options, backend });
      const penalty = ({ data }, l1, l2) => data.reduce((sum, value) => sum + l1 * value + (l2 / 2) * value ** 2, 0);
      const expected =
        divergence(X, fit, 2) + penalty(fit.W, weights.l1W, weights.l2W) + penalty(fit.H, weights.l1H, weights.l2H);
      expect(fit.objective / expected).toBeCloseTo(1, 5);
    },
  );

  test("acceleration gets further in fewer iterations, on the sketch and off it", async () => {
    const X = multiply(uniform(220, 6, 1), uniform(6, 200, 2));
    const errorWith = async (options) =>
      (await nmf(X, { rank: 6, maxIterations: 10, tolerance: 0, backend, ...options })).relativeError;
    const init = { W: uniform(220, 6, 3), H: uniform(6, 200, 4) };
    expect(await errorWith({ init })).toBeLessThan(await errorWith({ init, accelerate: false, maxIterations: 15 }));
    expect(await errorWith({})).toBeLessThan(0.1 * (await errorWith({ accelerate: false })));
  });

  test("lists components by weight, unless the start was given", async () => {
    const weights = ({ W, H }) =>
      toRows(H).map((row, j) => Math.hypot(...row) * Math.hypot(...toRows(W).map((line) => line[j])));
    const sorted = weights(await nmf(uniform(20, 15, 1), { rank: 5, init: "random", backend }));
    expect(sorted).toEqual(sorted.toSorted((first, second) => second - first));
    const init = {
      W: [
        [1, 0],
        [1, 0],
        [0, 1],
        [0, 1],
      ],
      H: [
        [1, 1, 0, 0],
        [0, 0, 1, 1],
      ],
    };
    expect(weights(await nmf(B, { init, backend })).map((weight) => Math.round(weight ** 2))).toEqual([25, 50]);
  });

  test("fits around an empty row and column, and names them", async () => {
    const fit = await nmf(
      [
        [1, 0, 2],
        [0, 0, 0],
        [2, 0, 4],
      ],
      { rank: 1, backend },
    );
    expect(fit.relativeError).toBeLessThan(1e-6);
    expect([fit.W.data[1], fit.H.data[1]]).toEqual([0, 0]);
    expect(fit.warnings).toMatchObject([
      { code: "empty-rows", indices: [1] },
      { code: "empty-columns", indices: [1] },
    ]);
  });

  test("copes with more components than the data has, and warns when a penalty kills them", async () => {
    expect((await nmf(B, { rank: 4, backend })).relativeError).toBeLessThan(1e-5);
    const fit = await nmf(B, { rank: 2, l1W: 1000, l1H: 1000, backend });
    expect(fit.relativeError).toBeCloseTo(1, 6);
    expect(fit.warnings).toMatchObject([{ code: "dead-components", indices: [0, 1] }]);
  });

  test("KL is near 0 on exact data with zeros, and finite for a vanishing model", async () => {
    expect((await nmf(B, { rank: 2, loss: "kl", backend })).objective).toBeLessThan(1e-4);
    const objectives = [];
    for (const value of [0, 1e-38, 1e-9]) {
      objectives.push(
        (await nmf([[10]], { loss: "kl", init: { W: [[value]], H: [[1]] }, maxIterations: 0, backend })).objective,
      );
    }
    expect(objectives.every(Number.isFinite)).toBe(true);
    expect(objectives).toEqual(objectives.toSorted((first, second) => second - first));
  });

  test("the error of an exact sparse fit does not cancel into noise", async () => {
    const X = toCsr(dense(2, 2, (row, col) => [0.3, 0.7][row] * [0.1, 0.9][col]));
    const fit = await nmf({ ...X, data: Float32Array.from(X.data) }, { rank: 1, backend });
    expect(fit.relativeError).toBeLessThan(1e-6);
    expect(fit.stopReason).toBe("converged");
  });

  test.each([1e-200, 1e-25, 1, 1e20, 1e150])("clusters B times %s", async (factor) => {
    const fit = await nmf(scaled(B, factor), { clusters: 2, backend });
    expect([...fit.labels]).toEqual([0, 0, 1, 1]);
    expect(fit.relativeError).toBeLessThan(1e-5);
    expect(distance(scaled(multiply(fit.W, fit.H), 1 / factor), B)).toBeLessThan(1e-5);
  });

  test("stops at the same iteration whatever the scale of X", async () => {
    const X = uniform(40, 30, 1);
    const fits = await Promise.all([1, 3e-9, 7e11].map((factor) => nmf(scaled(X, factor), { rank: 4, backend })));
    expect(fits.map(({ iterations, stopReason }) => [iterations, stopReason])).toEqual(
      Array(3).fill([fits[0].iterations, "converged"]),
    );
  });

  test("warns of zeros that a multiplicative update cannot move, which its own starts avoid", async () => {
    const [ones, options] = [
      [
        [1, 1],
        [1, 1],
      ],
      { rank: 1, solver: "multiplicative", backend },
    ];
    expect(codes(await nmf(ones, { ...options, init: { W: [[1], [0]], H: [[1, 1]] } }))).toEqual(["locked-zeros"]);
    for (const init of ["random", "nndsvda"])
      expect((await nmf(ones, { ...options, init })).relativeError).toBeLessThan(1e-6);
  });

  test("labels do not depend on how W and H share a scale", async () => {
    const W = [
      [2, 1],
      [1, 2],
      [2.1, 1.9],
      [1.9, 0.2],
      [0.3, 2],
    ];
    const labelsWith = async (factor) => {
      const init = {
        W: W.map(([first, second]) => [first * factor, second]),
        H: [
          [1 / factor, 0],
          [0, 1],
        ],
      };
      return (await nmf(W, { clusters: 2, init, maxIterations: 0, backend })).labels;
    };
    expect(await labelsWith(100)).toEqual(await labelsWith(1));
    expect(await labelsWith(0.01)).toEqual(await labelsWith(1));
  });

  test("says when there are fewer distinct samples than clusters", async () => {
    const fit = await nmf(
      [
        [1, 0],
        [1, 0],
        [0, 1],
        [0, 1],
      ],
      { clusters: 3, backend },
    );
    expect([...fit.labels]).toEqual([0, 0, 1, 1]);
    expect(codes(fit)).toEqual(["fewer-clusters"]);
  });
});

test("a huge, nearly empty matrix is fitted as it is stored", async () => {
  const indptr = Int32Array.from(
    { length: 200_001 },
    (_, row) => Number(row > 5) + Number(row > 70_000) + Number(row > 199_999),
  );
  const X = { rows: 200_000, cols: 36_000, indptr, indices: [7, 7, 35_999], data: [3, 4, 2] };
  const fit = await nmf(X, { rank: 2, backend: "wasm" });
  expect(fit.relativeError).toBeLessThan(1e-5);
  expect(fit.warnings[0].indices).toHaveLength(199_997);
});

test("clusters more rows than k-means restarts on", async () => {
  const { X, truth } = planted(20_000, 12, 4);
  expect(accuracy(truth, (await nmf(X, { clusters: 4, backend: "wasm" })).labels)).toBe(1);
});
