// What each method of the orthogonal family promises.
import { accuracy, emOnmf, explain, nnpca, onmf, onmfSubspace, onmfTv, onpMf, sonmf } from "partwise";
import { describe, expect, test } from "vitest";
import { groupDraws, normalDraws } from "../../src/algorithms/draws.ts";
import { openSession } from "../../src/backends/choose.ts";
import { transposeDense } from "../../src/matrix/dense.ts";
import { seededRandom } from "../../src/matrix/random.ts";
import { backends, withEngine } from "../support/backends.js";
import { dense, distance, multiply, planted, toCsr, toRows, uniform } from "../support/matrices.js";

const ROUNDING = { reference: 1e-12, webgpu: 5e-6, wasm: 5e-6 };
const { X, truth } = planted(60, 20, 4);
const binary = { ...X, data: X.data.map(Math.sign) };
const lowRank = multiply(uniform(60, 2, 1), uniform(2, 20, 2));

function departureFromOrthonormal(columns) {
  const identity = dense(columns.cols, columns.cols, (row, col) => Number(row === col));
  return distance(multiply(transposeDense(columns), columns), identity);
}

const mostEntriesInARow = (matrix) => Math.max(...toRows(matrix).map((row) => row.filter(Boolean).length));

describe.each(backends)("on %s", (backend) => {
  const usual = { clusters: 4, backend };

  test("emOnmf puts each sample in one component, which is its label", async () => {
    const { W, labels, orthogonalityError } = await emOnmf(X, usual);
    expect([mostEntriesInARow(W), orthogonalityError]).toEqual([1, 0]);
    expect(toRows(W).map((row) => row.findIndex(Boolean))).toEqual([...labels]);
  });

  test("onmfSubspace gives disjoint orthonormal columns, and its objective bounds the error", async () => {
    const { W, orthogonalityError, objective, relativeError } = await onmfSubspace(X, usual);
    expect([mostEntriesInARow(W), orthogonalityError]).toEqual([1, 0]);
    expect(departureFromOrthonormal(W)).toBeLessThan(ROUNDING[backend]);
    expect((relativeError * Math.hypot(...X.data)) ** 2).toBeLessThan(objective * (1 + 100 * ROUNDING[backend]));
  });

  test("nnpca groups the features, whatever is added to each column", async () => {
    const shifted = dense(X.rows, X.cols, (row, col) => X.data[row * X.cols + col] - 3 * col);
    const [plain, fit] = [await nnpca(X, usual), await nnpca(shifted, usual)];
    const loadings = transposeDense(fit.H);
    expect([mostEntriesInARow(loadings), fit.orthogonalityError]).toEqual([1, 0]);
    expect(departureFromOrthonormal(loadings)).toBeLessThan(ROUNDING[backend]);
    expect(
      accuracy(
        truth.slice(0, X.cols),
        toRows(loadings).map((row) => row.findIndex(Boolean)),
      ),
    ).toBe(1);
    expect(distance(fit.W, plain.W)).toBeLessThan(1e-4);
    expect(
      distance(
        fit.mean,
        plain.mean.map((mean, col) => mean - 3 * col),
      ),
    ).toBeLessThan(ROUNDING[backend]);
  });

  test.each([
    ["full", X],
    ["too low a", lowRank],
  ])("onpMf is orthonormal at every step and nonnegative in the end, on data of %s rank", async (_, data) => {
    for (const maxIterations of [0, 1, 7]) {
      const { W, orthogonalityError } = await onpMf(data, { ...usual, maxIterations });
      expect(Math.min(...W.data)).toBeLessThan(-0.01);
      expect(Math.max(departureFromOrthonormal(W), orthogonalityError)).toBeLessThan(ROUNDING[backend]);
    }
    const { W, stopReason } = await onpMf(data, usual);
    expect(stopReason).toBe("converged");
    expect(departureFromOrthonormal(W)).toBeLessThan(ROUNDING[backend]);
    expect(Math.hypot(...W.data.filter((value) => value < 0)) / Math.hypot(...W.data)).toBeLessThan(1e-3);
  });

  test.each([onmf, onpMf, sonmf].map((method) => [method.info.id, method]))("%s needs no seed", async (_, method) => {
    const fitWith = (seed) => method(X, { rank: 4, backend, maxIterations: 5, seed });
    expect((await fitWith(1)).W).toEqual((await fitWith(2)).W);
  });

  describe.each(["polar", "cayley"])("sonmf with the %s solver", (solver) => {
    test.each([
      ["signed data", uniform(60, 20, 1, -1), "frobenius"],
      ["data of too low a rank", lowRank, "frobenius"],
      ["binary data", toCsr(binary), "bernoulli"],
    ])("keeps H orthonormal and never rises, on %s", async (_, data, loss) => {
      const fit = await sonmf(data, { ...usual, solver, loss, maxIterations: 50, tolerance: 0 });
      expect(departureFromOrthonormal(transposeDense(fit.H))).toBeLessThan(ROUNDING[backend]);
      expect(fit.orthogonalityError).toBeLessThan(ROUNDING[backend]);
      expect(Math.min(...fit.W.data)).toBeGreaterThanOrEqual(0);
      const objectives = fit.history.map(({ objective }) => objective);
      const rises = objectives.slice(1).map((objective, check) => objective - objectives[check]);
      expect(Math.max(...rises)).toBeLessThan(ROUNDING[backend] * objectives[0]);
      expect(fit.objective).toBeLessThan(objectives[0]);
    });
  });

  test("under the Bernoulli loss, relativeError is that of the probabilities", async () => {
    const fit = await sonmf(binary, { ...usual, loss: "bernoulli" });
    const residuals = multiply(fit.W, fit.H).data.map((logit, at) => 1 / (1 + Math.exp(-logit)) - binary.data[at]);
    expect(fit.relativeError).toBeCloseTo(Math.hypot(...residuals) / Math.hypot(...binary.data), 5);
  });

  test.each(["ding", "choi"])("onmf with rule %s nears orthogonal, and reports how near", async (rule) => {
    const options = { ...usual, rule, init: "random" };
    const [start, fit] = [await onmf(X, { ...options, maxIterations: 0 }), await onmf(X, options)];
    const products = toRows(multiply(transposeDense(fit.W), fit.W));
    const cosines = products.flatMap((row, i) =>
      row.slice(0, i).map((product, j) => product / Math.sqrt(products[i][i] * products[j][j])),
    );
    expect(fit.orthogonalityError).toBeCloseTo(Math.max(...cosines), 10);
    expect(fit.orthogonalityError).toBeLessThan(0.2 * start.orthogonalityError);
  });

  test("draws are fresh in each iteration: near normal, or dealt evenly", async () => {
    const rounds = await withEngine(
      () => openSession({ backend }),
      async (engine) => {
        const kinds = [normalDraws(engine, { rows: 100, cols: 100 }), groupDraws(engine, 103, 5)];
        const starts = kinds.map((draws) => draws.start(seededRandom(1)));
        const loop = await engine.loop(starts, (states) => kinds.map((draws, kind) => draws.next(states[kind])));
        const after = async (iterations) => {
          await loop.run(iterations);
          return engine.read(kinds.map((draws, kind) => draws.current(loop.state[kind])));
        };
        return [await after(0), await after(1), await after(100)];
      },
    );
    const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
    for (const [round, [{ data }, dealt]] of rounds.entries()) {
      const [earlier, dealtEarlier] = rounds.at(round - 1);
      const variance = mean(data.map((value) => value ** 2));
      expect(Math.abs(mean(data)) / Math.sqrt(variance)).toBeLessThan(0.04);
      expect(mean(data.map((value) => value ** 4)) / variance ** 2).toBeCloseTo(3, 0);
      expect(Math.abs(mean(data.map((value, at) => value * earlier.data[at])) / variance)).toBeLessThan(0.04);
      const groups = dealt.data.map(Math.floor);
      const sizes = [0, 1, 2, 3, 4].map((group) => groups.filter((each) => each === group).length);
      expect(sizes.toSorted()).toEqual([20, 20, 21, 21, 21]);
      expect(accuracy(groups, dealtEarlier.data.map(Math.floor))).toBeLessThan(0.6);
    }
  });

  test("a grid, and its coordinates in any order, give the same segments", async () => {
    const grid = { width: 10, height: 6 };
    const order = Array.from({ length: 60 }, (_, place) => (7 * place) % 60);
    const shuffled = (matrix) => order.map((pixel) => toRows(matrix)[pixel]);
    const init = { W: uniform(60, 4, 1), H: uniform(4, 20, 2) };
    const options = { rank: 4, backend, maxIterations: 3, smoothing: 0.3 };
    const whole = await onmfTv(X, { ...options, grid, init });
    const listed = await onmfTv(shuffled(X), {
      ...options,
      coordinates: order.map((pixel) => [Math.floor(pixel / 10) - 3, 1e9 + (pixel % 10)]),
      init: { ...init, W: shuffled(init.W) },
    });
    expect(distance(listed.W, shuffled(whole.W))).toBeLessThan(10 * ROUNDING[backend]);
  });
});

describe.each(backends.filter((backend) => backend !== "reference"))("on %s", (backend) => {
  const data = planted(300, 90, 3).X;
  const pixels = { grid: { width: 20, height: 15 } };

  test.each([
    ["onmf", onmf, {}, 2],
    ["emOnmf, for all its restarts", emOnmf, {}, 4],
    ["onpMf", onpMf, {}, 2],
    ["onmfSubspace", onmfSubspace, {}, 0],
    ["nnpca", nnpca, {}, 0],
    ["sonmf", sonmf, {}, 2],
    ["sonmf by a line search", sonmf, { solver: "cayley" }, 2],
    ["sonmf on binary data by a line search", sonmf, { solver: "cayley", loss: "bernoulli" }, 2],
    ...["palm", "ipalm", "mul1", "mul2"].map((solver) => [solver, onmfTv, { ...pixels, solver }, 2]),
    ["spring", onmfTv, { ...pixels, solver: "spring", batches: 2 }, 4],
  ])("the passes over X in an iteration of %s", async (_, method, options, passes) => {
    const ones = { ...data, data: data.data.map(Math.sign) };
    for (const input of [ones, toCsr(ones)])
      expect((await explain(method, input, { clusters: 3, backend, ...options })).passesOverX).toBe(passes);
  });
});
