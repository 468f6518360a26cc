import { Engine } from "../../src/backends/engine.ts";
import { openReference } from "../../src/backends/reference/index.ts";
import { openWasm } from "../../src/backends/wasm/index.ts";
import { leaseDevice } from "../../src/backends/webgpu/adapter.ts";
import { openWebGpu } from "../../src/backends/webgpu/index.ts";
import { profiles } from "../../src/backends/webgpu/profile.ts";

const inBrowser = typeof window === "object";

/** The back ends that this run is responsible for. Node has `wasm` with threads, and the browser has it with relaxed SIMD. */
export const backends = inBrowser ? ["webgpu", "wasm"] : ["reference", "wasm"];

/** Limits so low that small matrices need panels, blocks and folded dispatches. */
export const LOW_LIMITS = { maxStorageBufferBindingSize: 2 ** 17, maxComputeWorkgroupsPerDimension: 48 };

export async function openGpu(tuning) {
  return openWebGpu(await leaseDevice(), tuning);
}

/** Every way in which kernels can run here, by name. */
export const devices = inBrowser
  ? {
      "webgpu, software shapes": () => openGpu({ profile: profiles.software }),
      "webgpu, hardware shapes": () => openGpu({ profile: profiles.hardware }),
      wasm: () => openWasm(),
    }
  : { "wasm, 1 thread": () => openWasm(1), "wasm, 3 threads": () => openWasm(3) };

export async function withEngine(open, use) {
  const engine = new Engine(await open());
  try {
    return await use(engine);
  } finally {
    engine.close();
  }
}

/** Uploads `matrices`, and reads the list of expressions that `build` makes of them. */
export function evaluate(open, matrices, build) {
  return withEngine(open, (engine) => engine.read([build(...matrices.map((matrix) => engine.upload(matrix)))].flat()));
}

export function evaluateOnReference(matrices, build) {
  return evaluate(openReference, matrices, build);
}
