import * as partwise from "partwise";
import { describe, expect, test, vi } from "vitest";
import { openSession } from "../../src/backends/choose.ts";
import { catalogue } from "../support/catalogue.js";
import { B, dense, distance, toCsr } from "../support/matrices.js";

vi.mock("../../src/backends/choose.ts", { spy: true });

const { cdnmf, cnmf, explain, gcf, gnmf, nmf, symnmf, InputError, OptionError, PartwiseError } = partwise;
const csr = (changes) => ({ rows: 2, cols: 3, indptr: [0, 1, 2], indices: [0, 2], data: [1, 2], ...changes });
const ring = [
  [0, 1, 0, 1],
  [1, 0, 1, 0],
  [0, 1, 0, 1],
  [1, 0, 1, 0],
];

async function expectRefusal(call, type, code, message) {
  vi.mocked(openSession).mockClear();
  const error = await call().then(
    () => undefined,
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(type);
  expect(error).toBeInstanceOf(PartwiseError);
  expect(error.code).toBe(code);
  expect(error.message).toMatch(message);
  expect(openSession).not.toHaveBeenCalled();
}

test("a good call does open a back end", async () => {
  await nmf(B, { rank: 1 });
  expect(openSession).toHaveBeenCalled();
});

test.each([
  [undefined, "not-a-matrix", /X must be an array of rows.*undefined/],
  [Promise.resolve(B), "not-a-matrix", /await missing/],
  [new Float32Array(4), "not-a-matrix", /a flat Float32Array/],
  [[1, 2, 3], "not-a-matrix", /X\[0\] is 1, not a row/],
  [[[1, "2"]], "not-a-matrix", /X\[0, 1\] is "2", not a number/],
  [[[1], [null]], "not-a-matrix", /X\[1, 0\] is null/],
  [{ rows: 1.5, cols: 2, data: [] }, "not-a-matrix", /X.rows must be a whole number/],
  [[], "empty-matrix", /no rows/],
  [[[], []], "empty-matrix", /no columns/],
  [{ rows: 3, cols: 0, data: [] }, "empty-matrix", /no columns/],
  [[[1, 2], [3, 4], [5]], "ragged-matrix", /row 2 has 1 values and row 0 has 2/],
  [{ rows: 2, cols: 2, data: [1, 2, 3] }, "wrong-shape", /needs 4 values, but its data has 3/],
  [
    [
      [1, -1e-9],
      [2, 3],
    ],
    "negative-value",
    /row 0, column 1 is -1e-9; shift .* semiNmf/,
  ],
  [csr({ data: [1, -2] }), "negative-value", /row 1, column 2 is -2/],
  [
    [
      [1, 2],
      [Number.NaN, 4],
    ],
    "not-finite",
    /row 1, column 0 is NaN/,
  ],
  [[[Number.NaN]], "not-finite", /row 0, column 0 is NaN/],
  [csr({ data: [1, 1 / 0] }), "not-finite", /row 1, column 2 is Infinity/],
  [csr({ indptr: [0, 1, 1, 2] }), "malformed-csr", /looks like CSC/],
  [csr({ indptr: [1, 2, 3] }), "malformed-csr", /count positions from 0/],
  [csr({ indptr: [0, 3, 2] }), "malformed-csr", /indptr\[2\] is 2 after 3/],
  [csr({ indptr: [0, 1, 1] }), "malformed-csr", /ends at 1 and data has 2/],
  [csr({ indices: [0, 3] }), "malformed-csr", /indices\[1\], in row 1, is 3; .* 0 to 2/],
  [csr({ indices: [0.5, 1] }), "malformed-csr", /indices\[0\], in row 0, is 0.5/],
  [csr({ indices: [0] }), "malformed-csr", /indices has 1 entries and data has 2/],
  [csr({ indices: undefined }), "malformed-csr", /X.indices must be an array/],
])("X case %# is refused", (X, code, message) => expectRefusal(() => nmf(X, { rank: 1 }), InputError, code, message));

test.each([
  [nmf, undefined, "missing-option", /rank.*clusters/],
  [nmf, 3, "invalid-option", /options must be an object/],
  [nmf, { rank: 0 }, "invalid-option", /nmf: rank must be a whole number from 1 to 512, but it is 0/],
  [nmf, { rank: 1.5 }, "invalid-option", /it is 1.5/],
  [nmf, { rank: "2" }, "invalid-option", /it is "2"/],
  [nmf, { rank: 5 }, "invalid-option", /rank is 5, but the limit .* is 4/],
  [nmf, { clusters: 5 }, "invalid-option", /clusters is 5, but X has only 4 rows/],
  [nmf, { rank: 2, tolerance: Number.NaN }, "invalid-option", /tolerance must be a finite number/],
  [nmf, { rnak: 2 }, "unknown-option", /no option "rnak". Did you mean "rank"\?/],
  [nmf, { n_components: 2 }, "unknown-option", /Did you mean "rank"/],
  [nmf, { rank: 2, colour: 1 }, "unknown-option", /The options are rank, clusters/],
  [gnmf, { rank: 2, neighbors: 2 }, "unknown-option", /Did you mean "neighbours"/],
  [nmf, { rank: 2, solver: "mu" }, "invalid-option", /use "multiplicative"/],
  [nmf, { rank: 2, solver: "hals", loss: "kl" }, "invalid-option", /cannot take loss kl/],
  [nmf, { rank: 2, signal: new AbortController() }, "invalid-option", /controller.signal/],
  [nmf, { init: { W: B } }, "invalid-option", /with no H/],
  [nmf, { init: { W: B, H: B }, restarts: 2 }, "invalid-option", /every run .* is the same/],
  [gnmf, { rank: 2, sigma: 1 }, "invalid-option", /pass weighting: "heat"/],
  [gnmf, { rank: 2, mu: 1, solver: "hals" }, "invalid-option", /mu needs solver "multiplicative"/],
  [gnmf, { rank: 2, featureGraph: ring }, "invalid-option", /while mu is 0/],
  [gcf, { rank: 2, sampleWeights: [1, 0, 1, 1] }, "invalid-option", /sampleWeights\[1\] must be a positive number/],
  [gcf, { rank: 2, sampleWeights: "ncw", signed: true }, "invalid-option", /signed data/],
  [cnmf, { clusters: 2 }, "missing-option", /labels is required.*use nmf or gnmf/],
  [cnmf, { labels: [0, 1, 2, -1], clusters: 2 }, "invalid-option", /names 3 classes/],
  [cnmf, { labels: [0, 0, -1, -1], clusters: 2, assign: "nearest-class" }, "invalid-option", /use "kmeans"/],
  [cdnmf, { labels: [0, 0, 1, -1], rank: 3 }, "invalid-option", /use a multiple/],
])("options case %# is refused", (method, options, code, message) =>
  expectRefusal(() => method(B, options), OptionError, code, message),
);

test.each([
  [nmf, { loss: "itakura-saito" }, "zero-value", /row 0, column 2; .* "kl"/],
  [nmf, { init: { W: B, H: B } }, "wrong-shape", /init.W must be 4 x 2, but it is 4 x 4/],
  [
    nmf,
    { rank: 4, init: { W: B, H: B.map((row) => row.map((value) => value - 1)) } },
    "negative-value",
    /init.H .* row 0, column 2/,
  ],
  [gnmf, { graph: ring.slice(1) }, "wrong-shape", /graph must be 4 x 4.*it is 3 x 4/],
  [
    gnmf,
    { graph: toCsr([[0, 2, 0, 1], ...ring.slice(1)]) },
    "asymmetric-graph",
    /row 0, column 1 is 2 and row 1, column 0 is 1/,
  ],
  [gnmf, { graph: ring.map((row) => row.map((weight) => -weight)) }, "negative-value", /not a Laplacian/],
  [symnmf, { input: "similarity" }, "asymmetric-graph", /symnmf: X must be symmetric/],
  [gcf, { sampleWeights: [1, 1] }, "wrong-shape", /2 entries and X has 4 rows/],
  [cnmf, { labels: [0, 1] }, "invalid-labels", /2 entries and X has 4 rows/],
  [cnmf, { labels: [-1, -1, -1, -1] }, "invalid-labels", /label some samples, or use nmf/],
  [cnmf, { labels: [0, "cat", 1, 1] }, "invalid-labels", /labels\[1\] is "cat"/],
])("data in options case %# is refused", (method, options, code, message) =>
  expectRefusal(() => method(B, { rank: 2, ...options }), InputError, code, message),
);

test("the signed form of gcf refuses a kernel that would not fit", () =>
  expectRefusal(
    () =>
      gcf(
        dense(6000, 2, () => -1),
        { rank: 1 },
      ),
    partwise.BackendError,
    "too-large",
    /at most 5792 rows; use semiGnmfsc/,
  ));

test("explain needs a method", () =>
  expectRefusal(() => explain("nmf", B, { rank: 1 }), OptionError, "invalid-option", /such as nmf/));

test("webgpu never falls back in silence", async () => {
  vi.stubGlobal("navigator", { gpu: { requestAdapter: async () => null } });
  await expect(nmf(B, { rank: 2, backend: "webgpu" })).rejects.toMatchObject({
    code: "backend-unavailable",
    message: expect.stringMatching(/no adapter/),
  });
  vi.unstubAllGlobals();
});

describe.each(catalogue.filter(([, { method }]) => !method.info.accepts.signed))("%s", (_, { run }) => {
  test("refuses negative values, and names a method that takes them", () =>
    expectRefusal(
      () =>
        run(
          {
            X: [
              [1, 2],
              [3, -4],
            ],
            truth: [0, 0],
          },
          { clusters: 1 },
        ),
      InputError,
      "negative-value",
      /row 1, column 1 is -4.*semiNmf/,
    ));
});

test("every form of one matrix gives one fit", async () => {
  const flat = B.flat();
  const forms = [
    B.map((row) => Float32Array.from(row)),
    ...[Array, Uint8Array, Int16Array, Float32Array].map((List) => ({ rows: 4, cols: 4, data: List.from(flat) })),
    { rows: 4, cols: 4, data: BigInt64Array.from(flat, BigInt) },
    // Unsorted, with a repeat that adds up and a stored zero.
    {
      rows: 4,
      cols: 4,
      indptr: BigInt64Array.of(0n, 3n, 6n, 8n, 10n),
      indices: Uint32Array.of(1, 0, 3, 0, 1, 0, 3, 2, 2, 3),
      data: [1, 2, 0, 1, 2, 3, 3, 1, 2, 6],
    },
  ];
  const options = { rank: 1, backend: "reference", init: "random" };
  const expected = await nmf(B, options);
  for (const X of forms) expect(distance((await nmf(X, options)).W, expected.W)).toBeLessThan(1e-12);
});
