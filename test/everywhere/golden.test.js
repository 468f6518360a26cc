import { gnmf, nmf } from "partwise";
import { describe, expect, test } from "vitest";
import { neighbourGraph } from "../../src/algorithms/graph.ts";
import { openSession } from "../../src/backends/choose.ts";
import { csrEntry } from "../../src/matrix/csr.ts";
import gnmfCase from "../golden/gnmf.json";
import gnmfHals from "../golden/gnmf-hals.json";
import nmfHals from "../golden/nmf-hals.json";
import nmfKl from "../golden/nmf-kl.json";
import nmfMu from "../golden/nmf-mu.json";
import { backends, withEngine } from "../support/backends.js";
import { dense, distance, fromRows, toCsr } from "../support/matrices.js";

/** As a share of the largest value. */
const TOLERANCE = { reference: 1e-9, webgpu: 2e-5, wasm: 2e-5 };

const penalties = ({ params: { k, ...weights } }) => weights;
const graphTerm = ({ inputs, params }) => ({ graph: inputs.A, lambda: params.lambda, unitRows: false });

const cases = [
  [nmfMu, nmf, { solver: "multiplicative", ...penalties(nmfMu) }],
  [nmfKl, nmf, { loss: "kl", ...penalties(nmfKl) }],
  [nmfHals, nmf, { solver: "hals", ...penalties(nmfHals) }],
  [gnmfCase, gnmf, { solver: "multiplicative", ...graphTerm(gnmfCase) }],
  [
    gnmfHals,
    gnmf,
    { unitComponents: gnmfHals.params.unitH, innerSweeps: gnmfHals.params.inner, ...graphTerm(gnmfHals) },
  ],
];

describe.each(backends)("golden cases on %s", (backend) => {
  const tolerance = TOLERANCE[backend];

  describe.each(cases.map((each) => [each[0].method, ...each]))("%s", (_, golden, method, options) => {
    const run = (X, maxIterations) =>
      method(X, { ...options, backend, init: golden.init, maxIterations, tolerance: 0 });

    test.each([
      ["dense", golden.inputs.X],
      ["sparse", toCsr(golden.inputs.X)],
    ])("gives the factors from %s input", async (_, X) => {
      const fit = await run(X, golden.iterations);
      expect(fit.backend).toBe(backend);
      expect(distance(fit.W, golden.expected.W)).toBeLessThan(tolerance);
      expect(distance(fit.H, golden.expected.H)).toBeLessThan(tolerance);
      expect(fit.history.map(({ iteration }) => iteration)).toEqual([0, golden.iterations]);
      const { objective } = golden.expected;
      expect(distance([fit.history[0].objective], [objective[0]])).toBeLessThan(tolerance);
      expect(distance([fit.objective], [objective.at(-1)])).toBeLessThan(tolerance);
    });

    test("gives the objective after every iteration", async () => {
      for (const [iteration, objective] of golden.expected.objective.entries()) {
        expect(distance([(await run(golden.inputs.X, iteration)).objective], [objective])).toBeLessThan(tolerance);
      }
    });
  });

  test.each(["nndsvd", "nndsvda"])("the %s start", async (init) => {
    const { W, H } = await nmf(nmfHals.inputs.X, { rank: nmfHals.params.k, init, maxIterations: 0, backend });
    // The fit lists components by weight, and the case by singular value.
    const expected = nmfHals.initialisations[init];
    const weight = (j) => Math.hypot(...expected.W.map((row) => row[j])) * Math.hypot(...expected.H[j]);
    const order = [...expected.H.keys()].sort((first, second) => weight(second) - weight(first));
    const sorted = { W: expected.W.map((row) => order.map((j) => row[j])), H: order.map((j) => expected.H[j]) };
    expect(distance(W, sorted.W)).toBeLessThan(tolerance);
    expect(distance(H, sorted.H)).toBeLessThan(tolerance);
  });

  test.each([
    ["dense", fromRows],
    ["sparse", toCsr],
  ])("the heat graph of %s input, which the case rounds to three decimals", async (_, convert) => {
    const { X, A } = gnmfCase.inputs;
    const graph = await withEngine(
      () => openSession({ backend }),
      (engine) => neighbourGraph(engine, engine.upload(convert(X)), { neighbours: 3, weighting: "heat" }),
    );
    const errors = dense(A.length, A.length, (row, col) => Math.abs(csrEntry(graph, row, col) - A[row][col]));
    expect(Math.max(...errors.data)).toBeLessThan(5e-4);
  });
});
