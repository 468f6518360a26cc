import { nmf } from "partwise";
import { expectClose, relativeError } from "../suite/agreement.js";
import { describeShape } from "../suite/data-sets.js";
import { denseMixture, sparseCounts } from "../suite/generate.js";
import { deviceAtDefaultLimits } from "../suite/gpu.js";
import { figure, fitWithPace } from "../suite/timing.js";

const OPTIONS = { rank: 10, solver: "multiplicative", maxIterations: 3 };
const TOLERANCE = 1e-3;

/** The question is whether it fits at all, so there is no warm-up, and the check follows the fit that it times. */
async function fitLarge(X, options, repeats, remark = "") {
  const [calls, iterations] = [[], []];
  let fit;
  for (let repeat = 0; repeat < repeats; repeat++) {
    fit = await fitWithPace(nmf, X, { ...OPTIONS, ...options });
    calls.push(fit.milliseconds);
    iterations.push(fit.iterationMs);
  }
  expectClose("The reported error and float64", [fit.relativeError], [relativeError(X, fit)], TOLERANCE);
  if (!(fit.objective < fit.history[0].objective)) throw new Error("The objective did not fall.");
  return {
    label: `Generated, ${describeShape(X)}, rank ${OPTIONS.rank}`,
    adapter: fit.adapter,
    figures: [figure(`a call of ${fit.iterations} iterations`, calls), figure("an iteration", iterations)],
    scores: [],
    note: `It fits${remark}. Its relative error, ${fit.relativeError.toFixed(4)}, holds in float64.`,
  };
}

export async function* largeDense({ repeats }) {
  const device = await deviceAtDefaultLimits();
  try {
    const remark = ` with bindings of ${device.limits.maxStorageBufferBindingSize / 2 ** 20} MiB`;
    yield await fitLarge(denseMixture(100_000, 1000), { backend: "webgpu", device }, repeats, remark);
  } finally {
    device.destroy();
  }
}

export async function* largeSparse({ repeats }) {
  yield await fitLarge(sparseCounts(1_000_000, 50_000, 20), { backend: "wasm" }, repeats);
}
