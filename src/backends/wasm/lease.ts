import { availableThreads } from "./helpers.js";
import { Runtime } from "./runtime.js";

export interface RuntimeLease {
  readonly runtime: Runtime;
  release(): void;
}

/** WebAssembly memory never shrinks. Once it is past this and idle, it is dropped whole. */
const MAX_IDLE_BYTES = 256 * 2 ** 20;

interface Shared {
  readonly runtime: Promise<Runtime>;
  users: number;
}

const byThreads = new Map<number, Shared>();

/** Fits share one runtime, so that the second starts with warm threads and mapped pages. */
export async function leaseRuntime(threads?: number): Promise<RuntimeLease> {
  const count = threads ?? (await availableThreads());
  const shared = byThreads.get(count) ?? { runtime: Runtime.create(count), users: 0 };
  byThreads.set(count, shared);
  shared.users++;
  const forget = (): void => {
    if (byThreads.get(count) === shared) byThreads.delete(count);
  };
  const runtime = await shared.runtime.catch((error: unknown) => {
    forget();
    throw error;
  });
  return {
    runtime,
    release() {
      shared.users--;
      if (!runtime.failure && (shared.users > 0 || runtime.heap.buffer.byteLength <= MAX_IDLE_BYTES)) return;
      forget();
      runtime.dispose();
    },
  };
}
