// The kernels in which fits spend their time, at the shapes of the data sets.
// `multiplyAdds` counts useful work from the shapes alone, so padding and extra passes lower a kernel's share.
// `gatheredValues` counts what a sparse kernel fetches from scattered rows of a factor, once for each stored entry.
import { gram, multiplicative, nearest, sweep } from "../../src/algorithms/algebra.ts";
import { loadDataSet } from "../suite/data-sets.js";
import { uniform } from "../suite/generate.js";

const NEIGHBOURS = 10;
const QUERIES = 512;
const CANDIDATES = 4096;
/** The float64 back end would take long over every query. */
const CHECKED_QUERIES = 16;

const rowsOf = ({ cols, data }, first, rows) => ({
  rows,
  cols,
  data: data.subarray(first * cols, (first + rows) * cols),
});

function products({ X, rank, label }, kind) {
  const multiplyAdds = X.data.length * rank;
  const gatheredValues = X.indptr && multiplyAdds;
  return [
    {
      label: `${kind} X H': ${label}`,
      inputs: { X, Ht: uniform(X.cols, rank, 1) },
      build: ({ X, Ht }) => X.dot(Ht),
      multiplyAdds,
      gatheredValues,
    },
    {
      label: `${kind} X'W: ${label}`,
      inputs: { X, W: uniform(X.rows, rank, 2) },
      build: ({ X, W }) => X.T.dot(W),
      multiplyAdds,
      gatheredValues,
    },
  ];
}

/** Like a Gram matrix of real factors: symmetric, with a heavy diagonal. */
function gramLike(rank) {
  const data = Float32Array.from({ length: rank * rank }, (_, at) => (at % (rank + 1) === 0 ? 1 : 0.01));
  return { rows: rank, cols: rank, data };
}

export async function hotKernels(context) {
  const [images, texts, digits] = await Promise.all(
    ["COIL20", "TDT2", "USPS"].map((name) => loadDataSet(name, context)),
  );
  const { X, rank } = texts;
  const [Z, B, C] = [3, 4, 5].map((seed) => uniform(X.cols, rank, seed));
  const factor = `${Z.rows.toLocaleString("en")} x ${rank}`;
  const search = { queries: rowsOf(digits.X, CANDIDATES, QUERIES), candidates: rowsOf(digits.X, 0, CANDIDATES) };
  return [
    ...products(images, "Dense"),
    { label: `Gram product: ${factor}`, inputs: { Z }, build: ({ Z }) => gram(Z), multiplyAdds: Z.data.length * rank },
    ...products(texts, "Sparse"),
    {
      // A program's outputs are dense, so the row sums stand in for whatever would use the samples.
      label: `Sampled product, with row sums of X * W H: ${texts.label}`,
      inputs: { X, W: uniform(X.rows, rank, 2), Z },
      build: ({ X, W, Z }) => X.mul(W.dot(Z.T)).rowSums(),
      multiplyAdds: X.data.length * (rank + 1),
      gatheredValues: X.data.length * rank,
    },
    {
      label: `HALS sweep: ${factor}`,
      inputs: { Z, B, Q: gramLike(rank) },
      build: ({ Z, B, Q }) => sweep(Z, B, Q),
      multiplyAdds: Z.data.length * rank,
    },
    {
      label: `Fused chain Z * B / max(C, floor): ${factor}`,
      inputs: { Z, B, C },
      build: ({ Z, B, C }) => multiplicative(Z, { pull: B, push: C }),
      multiplyAdds: Z.data.length,
    },
    {
      label: `${NEIGHBOURS} nearest of ${CANDIDATES} rows for ${QUERIES} others: ${digits.label}`,
      inputs: search,
      checkedInputs: { ...search, queries: rowsOf(search.queries, 0, CHECKED_QUERIES) },
      build: ({ queries, candidates }) => nearest(queries, NEIGHBOURS, candidates).squaredDistances,
      multiplyAdds: QUERIES * search.candidates.data.length,
    },
  ];
}
