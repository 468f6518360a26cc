import { BackendError } from "../matrix/errors.js";
import type { BackendName, Session } from "./session.js";

export interface BackendRequest {
  readonly backend: BackendName | "auto";
  readonly device?: GPUDevice;
  /** Multiply-adds in one pass over the data. */
  readonly work: number;
}

/**
 * Below this, an iteration takes about a millisecond on `wasm`: no more than a GPU spends on dispatches and readbacks.
 * It follows from published latencies, and was not measured on a GPU.
 */
const MIN_GPU_WORK = 2e7;

// Each back end is loaded when first used, so that a page pays only for the one it runs.
async function openGpu(device: GPUDevice | undefined, hardwareOnly: boolean): Promise<Session | undefined> {
  const { isSoftware, leaseDevice } = await import("./webgpu/adapter.js");
  const lease = await leaseDevice(device);
  if (!(hardwareOnly && isSoftware(lease.info))) return (await import("./webgpu/index.js")).openWebGpu(lease);
  lease.release();
  return undefined;
}

async function openHardwareGpu(): Promise<Session | undefined> {
  try {
    return await openGpu(undefined, true);
  } catch (error) {
    if (error instanceof BackendError && error.code === "backend-unavailable") return undefined;
    throw error;
  }
}

export async function openSession({ backend, device, work }: BackendRequest): Promise<Session> {
  if (backend === "reference") return (await import("./reference/index.js")).openReference();
  let session: Session | undefined;
  if (backend === "webgpu" || (backend === "auto" && device)) session = await openGpu(device, false);
  else if (backend === "auto" && work >= MIN_GPU_WORK) session = await openHardwareGpu();
  return session ?? (await import("./wasm/index.js")).openWasm();
}
