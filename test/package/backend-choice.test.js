import { expect, inject, test } from "vitest";
import { useChromium } from "./support/browser.js";
import { serveBuild } from "./support/servers.js";

const openApp = useChromium();
const { packed } = inject("installations");

const ONE_ITERATION = { maxIterations: 1 };

function removeWebGpu() {
  delete Navigator.prototype.gpu;
}

/** Makes whatever adapter this machine has behave as `kind`, and counts the requests in `window.requests`. */
function disguiseAdapter(kind) {
  const { requestAdapter } = GPU.prototype;
  const { requestDevice } = GPUAdapter.prototype;
  window.requests = { adapters: 0, devices: 0 };
  GPU.prototype.requestAdapter = async function (options) {
    window.requests.adapters++;
    if (kind === "absent") return null;
    if (kind === "throwing") throw new TypeError("The driver crashed");
    const info = { vendor: "test", isFallbackAdapter: kind === "software" };
    return Object.defineProperty(await requestAdapter.call(this, options), "info", { value: info });
  };
  GPUAdapter.prototype.requestDevice = async function (descriptor) {
    window.requests.devices++;
    if (kind === "refusing") throw new DOMException("No device", "OperationError");
    return requestDevice.call(this, descriptor);
  };
}

async function openWithAdapter(kind) {
  const { page, call } = await openApp(await serveBuild(packed), [disguiseAdapter, kind]);
  const largeFit = async () => (await call("fitLarge", ONE_ITERATION)).backend;
  return { page, call, largeFit, requests: () => page.evaluate(() => window.requests) };
}

test("a page without WebGPU refuses webgpu, and uses wasm under auto", async () => {
  const { call } = await openApp(await serveBuild(packed), removeWebGpu);
  expect(await call("clusterInPage", { backend: "webgpu" })).toEqual({
    code: "backend-unavailable",
    message: expect.stringContaining("navigator.gpu"),
  });
  expect(await call("fitLarge", ONE_ITERATION)).toMatchObject({ backend: "wasm" });
});

test.each(["absent", "throwing", "refusing"])("webgpu is refused when the adapter is %s", async (kind) => {
  const { call } = await openWithAdapter(kind);
  expect(await call("clusterInPage", { backend: "webgpu" })).toMatchObject({ code: "backend-unavailable" });
});

test.each(["software", "absent", "throwing"])(
  "auto asks once, and for no device, when the adapter is %s",
  async (kind) => {
    const { largeFit, requests } = await openWithAdapter(kind);
    expect([...(await Promise.all([largeFit(), largeFit()])), await largeFit()]).toEqual(["wasm", "wasm", "wasm"]);
    expect(await requests()).toEqual({ adapters: 1, devices: 0 });
  },
);

test("auto gives up on a GPU that refuses a device", async () => {
  const { largeFit, requests } = await openWithAdapter("refusing");
  expect([await largeFit(), await largeFit()]).toEqual(["wasm", "wasm"]);
  expect(await requests()).toMatchObject({ devices: 1 });
});

test("auto uses wasm when the WebGPU code cannot be downloaded", async () => {
  const { page, largeFit, requests } = await openWithAdapter("hardware");
  await page.route("**/webgpu-*.js", (route) => route.abort());
  expect(await largeFit()).toBe("wasm");
  expect(await requests()).toMatchObject({ devices: 1 });
});

test("auto leaves a GPU alone for a small fit, and shares one device among large ones", async () => {
  const { call, largeFit, requests } = await openWithAdapter("hardware");
  expect(await call("clusterInPage")).toMatchObject({ backend: "wasm" });
  expect(await requests()).toEqual({ adapters: 0, devices: 0 });
  expect([await largeFit(), await largeFit()]).toEqual(["webgpu", "webgpu"]);
  expect(await requests()).toMatchObject({ devices: 1 });
});

test("webgpu still runs on a software adapter that auto has passed over", async () => {
  const { call, largeFit } = await openWithAdapter("software");
  expect(await largeFit()).toBe("wasm");
  expect(await call("clusterInPage", { backend: "webgpu" })).toMatchObject({ backend: "webgpu", accuracy: 1 });
});
