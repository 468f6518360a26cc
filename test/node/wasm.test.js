import { gnmf, nmf } from "partwise";
import { expect, test, vi } from "vitest";
import { gram, nearest } from "../../src/algorithms/algebra.ts";
import { Engine } from "../../src/backends/engine.ts";
import { Heap } from "../../src/backends/wasm/heap.ts";
import { openWasm } from "../../src/backends/wasm/index.ts";
import { leaseRuntime } from "../../src/backends/wasm/lease.ts";
import { expectAgreement } from "../support/agreement.js";
import { evaluate } from "../support/backends.js";
import { toCsr, uniform } from "../support/matrices.js";

const data = [uniform(1500, 300, 1), uniform(1500, 21, 2)];
const work = (X, W) => [X.dot(X.T.dot(W)), gram(W).sum(), nearest(X, 4).indices];

test("the number of threads changes no bit", async () => {
  const alone = await evaluate(() => openWasm(1), data, work);
  for (let turn = 0; turn < 5; turn++) expect(await evaluate(() => openWasm(4), data, work)).toEqual(alone);
});

test("no memory outlives a fit, finished or aborted", async () => {
  const { runtime, release } = await leaseRuntime();
  const blocks = [];
  await gnmf(toCsr(data[1]), { clusters: 3, backend: "wasm", onProgress: () => blocks.push(runtime.heap.blockCount) });
  expect(Math.min(...blocks)).toBeGreaterThan(0);
  const options = { rank: 9, backend: "wasm", tolerance: 0, maxIterations: 1e9, signal: AbortSignal.timeout(200) };
  await expect(nmf(data[0], options)).rejects.toThrow();
  expect(runtime.heap.blockCount).toBe(0);
  release();
});

test("an abort cuts a single long step short, and leaves the threads fit for more", async () => {
  const controller = new AbortController();
  const engine = new Engine(await openWasm(2), controller.signal);
  const search = nearest(engine.upload(uniform(200_000, 64, 1)), 2).indices;
  setTimeout(() => controller.abort(), 300);
  await expect(engine.read(search)).rejects.toMatchObject({ name: "AbortError" });
  engine.close();
  await expectAgreement(
    () => openWasm(2),
    data,
    (X, W) => X.T.dot(W),
  );
});

test("the kernels without relaxed SIMD agree with those that have it", async () => {
  vi.resetModules();
  vi.doMock("virtual:wasm-kernels", async (original) => {
    const { standard } = await original();
    return { standard, relaxed: standard };
  });
  const fresh = await import("../../src/backends/wasm/index.ts");
  const { Engine: FreshEngine } = await import("../../src/backends/engine.ts");
  const engine = new FreshEngine(await fresh.openWasm(1));
  const build = (X, W) => [X.T.dot(W).mul(0.01).exp().log(), X.dot(X.T.dot(W))];
  const unfused = await engine.read(build(...data.map((matrix) => engine.upload(matrix))));
  engine.close();
  const fused = await evaluate(() => openWasm(1), data, build);
  for (const [index, result] of unfused.entries()) {
    expect(result.data.every((value, at) => Math.abs(value / fused[index].data[at] - 1) < 5e-6)).toBe(true);
  }
});

test("the heap reuses and joins freed blocks, and says when it is full", () => {
  const heap = new Heap(new WebAssembly.Memory({ initial: 1, maximum: 4 }), 64);
  const [first, second, third] = [100, 100_000, 100].map((bytes) => heap.allocate(bytes));
  heap.free(first);
  heap.free(second);
  expect(heap.allocate(third - first)).toBe(first);
  expect(() => heap.allocate(200_000)).toThrow(expect.objectContaining({ code: "out-of-memory" }));
});
