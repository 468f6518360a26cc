import { naiveKernels } from "../contenders/naive.js";
import { partwiseOn } from "../contenders/partwise.js";
import { loadDataSet } from "../suite/data-sets.js";
import { compareIterations } from "../suite/iterations.js";
import { Unavailable } from "../suite/rows.js";

/** A real GPU needs many iterations to rise above the noise of the set-up. */
const MAX_ITERATIONS = { webgpu: 1000, wasm: 100 };

function peersOn(backend) {
  const loaders = [() => import("../contenders/jax.js"), () => import("../contenders/tfjs.js")];
  return loaders.map((load) => async (X, start) => {
    const { open } = await load();
    if (!open) throw new Unavailable("jax-js and TensorFlow.js are not installed. Run npm ci in bench/.");
    return open(backend, X, start);
  });
}

function against(others, backend, goal) {
  return async function* (context) {
    const settings = { goal, repeats: context.repeats, maxIterations: MAX_ITERATIONS[backend] };
    yield* compareIterations(await loadDataSet("COIL20", context), [partwiseOn(backend), ...others], settings);
  };
}

export const naive = against([naiveKernels], "webgpu", 5);
export const peersOnWebGpu = against(peersOn("webgpu"), "webgpu", 5);
export const peersOnWasm = against(peersOn("wasm"), "wasm", 2);
