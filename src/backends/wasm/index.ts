import { floats } from "../../plan/buffers.js";
import { FLOAT_BYTES, padded } from "../../plan/layout.js";
import type { Device } from "../planned/device.js";
import { plannedSession } from "../planned/session.js";
import type { Session } from "../session.js";
import { encodeSteps, type WasmRoutine } from "./encode.js";
import { leaseRuntime } from "./lease.js";
import { bandsOf, target } from "./target.js";

/** Multiply-adds in one run from which helper threads pay for their start. */
const HELPER_WORK = 2e7;
/** The words of a `Structure` in assembly/step.ts, rounded up to a cache line. */
const STRUCTURE_WORDS = 16;

/** `threads` is for tests and benchmarks. */
export async function openWasm(threads?: number): Promise<Session> {
  const { runtime, release } = await leaseRuntime(threads);
  const { heap } = runtime;
  const lengths = new Map<number, number>();
  const view = (address: number): Float32Array => new Float32Array(heap.buffer, address, lengths.get(address));
  const allocate = (length: number): number => {
    const address = heap.allocate(length * FLOAT_BYTES);
    lengths.set(address, length);
    return address;
  };
  const free = (address: number): void => {
    if (lengths.delete(address)) heap.free(address);
  };

  const wasm: Device<number, number, WasmRoutine> = {
    backend: "wasm",
    adapter: `WebAssembly SIMD, ${runtime.threads} ${runtime.threads === 1 ? "thread" : "threads"}`,
    target,
    allocate(extent, fill) {
      const address = allocate(floats(extent));
      fill?.(view(address), 0, extent.rows);
      return address;
    },
    free,
    allocateSparse(pattern, fill) {
      const { rows, stored } = pattern;
      const bands = bandsOf(pattern);
      const values = allocate(padded(Math.max(1, stored)));
      const structure = allocate(STRUCTURE_WORDS + bands * (rows + 1) + stored);
      const indptr = new Int32Array(heap.buffer, structure + 4 * STRUCTURE_WORDS, bands * (rows + 1));
      const indices = new Int32Array(heap.buffer, indptr.byteOffset + indptr.byteLength, stored);
      new Uint32Array(heap.buffer, structure).set([indptr.byteOffset, indices.byteOffset, rows, bands]);
      fill({ indptr, indices, data: view(values) });
      return { values, structure };
    },
    freeStructure: free,
    bind: async (steps, bindings) => encodeSteps(steps, bindings, runtime),
    run(cycle, times, checkpoint) {
      if (cycle[0].work * times >= HELPER_WORK) runtime.startHelpers();
      return runtime.run(
        cycle.map(({ firstStep }) => firstStep),
        times,
        checkpoint,
      );
    },
    read: async (addresses, use) => use(addresses.map(view)),
    close() {
      for (const address of lengths.keys()) free(address);
      release();
    },
  };
  return plannedSession(wasm);
}
