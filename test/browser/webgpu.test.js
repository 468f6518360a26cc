import { explain, gnmf, nmf } from "partwise";
import { afterEach, expect, test, vi } from "vitest";
import { gram, nearest, sweep } from "../../src/algorithms/algebra.ts";
import { betaUpdate } from "../../src/algorithms/divergence.ts";
import { leaseDevice } from "../../src/backends/webgpu/adapter.ts";
import { profiles } from "../../src/backends/webgpu/profile.ts";
import { expectAgreement } from "../support/agreement.js";
import { LOW_LIMITS, openGpu, withEngine } from "../support/backends.js";
import { dense, distance, planted, toCsr, uniform } from "../support/matrices.js";

const NO_PENALTY = { l1: 0, l2: 0 };
const small = planted(60, 20, 3).X;

/** At the default limits, with no optional feature. */
const plainDevice = async () => (await navigator.gpu.requestAdapter()).requestDevice();

afterEach(() => vi.restoreAllMocks());

test.each(Object.keys(profiles))(
  "with %s shapes, a multiplicative iteration is 8 dispatches that read X twice, and nothing else",
  async (name) => {
    const [rows, cols, iterations] = [1440, 256, 3];
    const groups = new Map();
    const { createBindGroup } = GPUDevice.prototype;
    vi.spyOn(GPUDevice.prototype, "createBindGroup").mockImplementation(function (descriptor) {
      const group = createBindGroup.call(this, descriptor);
      groups.set(group, descriptor.entries.filter(({ resource }) => resource.size === 4 * rows * cols).length);
      return group;
    });

    await withEngine(
      () => openGpu({ profile: profiles[name] }),
      async (engine) => {
        const X = engine.upload(uniform(rows, cols, 1));
        const start = { W: engine.upload(uniform(rows, 20, 2)), H: engine.upload(uniform(20, cols, 3)) };
        const loop = await engine.loop(start, (state) => {
          const W = betaUpdate(X, state.W, state.H, 2, NO_PENALTY);
          return { W, H: betaUpdate(X.T, state.H.T, W.T, 2, NO_PENALTY).T };
        });
        const made = groups.size;
        const dispatches = vi.spyOn(GPUComputePassEncoder.prototype, "dispatchWorkgroups");
        const bound = vi.spyOn(GPUComputePassEncoder.prototype, "setBindGroup");
        const forbidden = [
          [GPUDevice, "createBuffer"],
          [GPUDevice, "createShaderModule"],
          [GPUQueue, "writeBuffer"],
          [GPUBuffer, "mapAsync"],
          [GPUCommandEncoder, "copyBufferToBuffer"],
        ].map(([type, method]) => vi.spyOn(type.prototype, method));
        await loop.run(iterations);
        expect(dispatches).toHaveBeenCalledTimes(8 * iterations);
        expect(bound.mock.calls.reduce((reads, [, group]) => reads + groups.get(group), 0)).toBe(2 * iterations);
        for (const spy of forbidden) expect(spy).not.toHaveBeenCalled();
        expect(groups.size).toBe(made);
      },
    );
  },
);

test("nmf itself runs that iteration, and reads back once in ten", async () => {
  const X = uniform(1440, 256, 1);
  const options = { rank: 20, solver: "multiplicative", backend: "webgpu", tolerance: 0 };
  expect(await explain(nmf, X, options)).toMatchObject({ dispatches: 8, passesOverX: 2 });
  const dispatches = vi.spyOn(GPUComputePassEncoder.prototype, "dispatchWorkgroups");
  const readbacks = vi.spyOn(GPUBuffer.prototype, "mapAsync");
  const buffers = vi.spyOn(GPUDevice.prototype, "createBuffer");
  const countsFor = async (maxIterations) => {
    vi.clearAllMocks();
    await nmf(X, { ...options, maxIterations });
    return [dispatches, readbacks, buffers].map(({ mock }) => mock.calls.length);
  };
  const [two, eight, twelve] = [await countsFor(2), await countsFor(8), await countsFor(12)];
  expect(eight).toEqual([two[0] + 6 * 8, two[1], two[2]]);
  expect(twelve[1]).toBe(eight[1] + 1);
});

test("a new lambda compiles nothing", async () => {
  await gnmf(small, { clusters: 3, lambda: 1, backend: "webgpu" });
  const compilations = vi.spyOn(GPUDevice.prototype, "createShaderModule");
  await gnmf(small, { clusters: 3, lambda: 0.37, backend: "webgpu" });
  expect(compilations).not.toHaveBeenCalled();
});

test.each(Object.keys(profiles))(
  "with %s shapes and low limits, panels, blocks and folded dispatches agree with the reference",
  (name) =>
    expectAgreement(
      () => openGpu({ profile: profiles[name], limits: LOW_LIMITS }),
      [dense(1100, 70, (row, col) => (row * col + row * row) % 5), uniform(1100, 6, 2, 0.1), uniform(6, 70, 3, 0.1)],
      (X, W, H) => [
        ...[1, 1.5, 2].flatMap((beta) => [
          betaUpdate(X, W, H, beta, NO_PENALTY),
          betaUpdate(X.T, H.T, W.T, beta, NO_PENALTY),
        ]),
        X.mul(W.rowSums()),
        X.add(1).reduceColumns("min"),
        sweep(W, X.dot(H.T), gram(H.T)),
        ...Object.values(nearest(X, 3)),
      ],
    ),
);

test("no buffer outlives a fit, finished or aborted", async () => {
  const created = vi.spyOn(GPUDevice.prototype, "createBuffer");
  const destroyed = vi.spyOn(GPUBuffer.prototype, "destroy");
  await gnmf(toCsr(small), { clusters: 3, backend: "webgpu" });
  const controller = new AbortController();
  await expect(
    nmf(small, { rank: 3, backend: "webgpu", signal: controller.signal, onProgress: () => controller.abort() }),
  ).rejects.toThrow();
  const gone = new Set(destroyed.mock.contexts);
  expect(created.mock.results.length).toBeGreaterThan(20);
  expect(created.mock.results.filter(({ value }) => !gone.has(value))).toEqual([]);
});

test("the caller's device is used, needs no optional feature, and is left alive", async () => {
  const device = await plainDevice();
  const submits = vi.spyOn(device.queue, "submit");
  const options = { clusters: 3, maxIterations: 10, tolerance: 0 };
  const fit = await gnmf(small, { ...options, device });
  expect(fit.backend).toBe("webgpu");
  expect(submits).toHaveBeenCalled();
  expect(distance(fit.W, (await gnmf(small, { ...options, backend: "reference" })).W)).toBeLessThan(1e-4);
  expect(await gnmf(small, { ...options, device })).toEqual(fit);
  device.destroy();
});

test("a device lost in mid-fit is an error, not a result of zeros, and the next fit gets a new one", async () => {
  const lease = await leaseDevice();
  const onProgress = () => lease.device.destroy();
  await expect(nmf(small, { rank: 3, backend: "webgpu", onProgress })).rejects.toMatchObject({
    name: "BackendError",
    code: "device-lost",
  });
  lease.release();
  expect((await nmf(small, { rank: 3, backend: "webgpu" })).relativeError).toBeLessThan(0.3);
});

test("a refused command is an error too", async () => {
  vi.spyOn(GPUComputePassEncoder.prototype, "setBindGroup").mockImplementation(() => {});
  await expect(nmf(small, { rank: 3, backend: "webgpu" })).rejects.toMatchObject({ code: "device-error" });
});
