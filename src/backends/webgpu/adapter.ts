import { BackendError } from "../../matrix/errors.js";
import { importInNode, isNode } from "../platform.js";

/** A device for the length of one fit. */
export interface DeviceLease {
  readonly device: GPUDevice;
  readonly info?: GPUAdapterInfo;
  release(): void;
}

interface SharedDevice {
  /** In Node this owns Dawn, and must be kept for as long as the device lives. */
  readonly gpu: GPU;
  readonly device: GPUDevice;
  readonly info: GPUAdapterInfo;
}

const SOFTWARE_NAMES = /swiftshader|llvmpipe|lavapipe|basic render|\bwarp\b/i;

let shared: Promise<SharedDevice> | undefined;

export function describeAdapter(info?: GPUAdapterInfo): string {
  return [info?.vendor, info?.architecture, info?.description].filter(Boolean).join(" ") || "unnamed WebGPU adapter";
}

export function isSoftware(info?: GPUAdapterInfo): boolean {
  return info?.isFallbackAdapter === true || SOFTWARE_NAMES.test(describeAdapter(info));
}

function unavailable(reason: string, cause?: unknown): BackendError {
  const message = `backend "webgpu" is not available: ${reason}, or pass backend: "auto" to run on the CPU.`;
  return new BackendError("backend-unavailable", message, { cause });
}

async function findGpu(): Promise<GPU> {
  if (globalThis.navigator?.gpu) return navigator.gpu;
  if (!isNode) throw unavailable("this page has no navigator.gpu. Use a browser with WebGPU, on https or localhost");
  try {
    return (await importInNode<{ create(flags: string[]): GPU }>("webgpu")).create([]);
  } catch (cause) {
    throw unavailable('in Node it needs the package "webgpu", which did not load. Run npm install webgpu', cause);
  }
}

async function requestDevice(): Promise<SharedDevice> {
  const gpu = await findGpu();
  const adapter = await gpu.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) throw unavailable("WebGPU found no adapter on this machine. Check the graphics driver");
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  try {
    const device = await adapter.requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } });
    return { gpu, device, info: adapter.info };
  } catch (cause) {
    throw unavailable("the adapter refused to give a device. Check the graphics driver", cause);
  }
}

/** The caller's own device, which is never destroyed, or one that all fits share and that is replaced once lost. */
export async function leaseDevice(own?: GPUDevice): Promise<DeviceLease> {
  if (own) return { device: own, info: own.adapterInfo, release() {} };
  if (!shared) {
    const request = requestDevice();
    const forget = (): void => {
      if (shared === request) shared = undefined;
    };
    request.then(({ device }) => device.lost).then(forget, forget);
    shared = request;
  }
  const { device, info } = await shared;
  return { device, info, release() {} };
}
