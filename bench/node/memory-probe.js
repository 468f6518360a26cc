// One fit in a fresh process. Prints how far the process grew past the caller's own copy of the data.
import { existsSync, readFileSync } from "node:fs";
import { explain, nmf } from "partwise";
import { describeShape, GROWING } from "../suite/data-sets.js";

const STATUS = "/proc/self/status";

function peakResidentBytes() {
  // On Linux maxRSS starts from the size of the parent, and VmHWM does not.
  const kibibytes = existsSync(STATUS)
    ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))[1])
    : process.resourceUsage().maxRSS;
  return 1024 * kibibytes;
}

const { kind, rows, solver } = JSON.parse(process.argv[2]);
const { rank, generate } = GROWING[kind];
const X = generate(rows);
const options = { rank, solver, backend: "wasm", maxIterations: 4, tolerance: 0 };

const before = process.memoryUsage.rss();
const { adapter } = await nmf(X, options);
const processBytes = peakResidentBytes() - before;

console.log(
  JSON.stringify({
    adapter,
    shape: describeShape(X),
    processBytes,
    plannedBytes: (await explain(nmf, X, options)).peakBytes,
    dataBytes: [X.data, X.indices, X.indptr].reduce((sum, array) => sum + (array?.byteLength ?? 0), 0),
    factorBytes: (X.rows + X.cols) * rank * Float32Array.BYTES_PER_ELEMENT,
  }),
);
