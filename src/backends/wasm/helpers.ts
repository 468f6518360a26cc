import { importInNode, isNode } from "../platform.js";
import { JOB_STATE, JobState } from "./assembly/codes.js";

/** Memory bandwidth, not cores, limits the kernels beyond about this many threads. */
const MAX_THREADS = 8;

export interface Helper {
  terminate(): unknown;
}

export interface HelperStart {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly thread: number;
}

// Text, because a bundler would rewrite a function and could not be relied on to ship a worker's file.
const SERVE = `({ module, memory, thread }) => {
  const { help } = new WebAssembly.Instance(module, { env: { memory } }).exports;
  try { for (;;) help(thread); }
  finally { Atomics.store(new Int32Array(memory.buffer), ${JOB_STATE / 4}, ${JobState.Failed}); }
}`;

/** The calling thread included. One where memory cannot be shared. */
export async function availableThreads(): Promise<number> {
  if (isNode)
    return Math.min(MAX_THREADS, (await importInNode<typeof import("node:os")>("node:os")).availableParallelism());
  const canShare = globalThis.crossOriginIsolated && typeof Worker === "function";
  return canShare ? Math.min(MAX_THREADS, navigator.hardwareConcurrency || 1) : 1;
}

async function startInNode(workerData: HelperStart): Promise<Helper> {
  const { Worker } = await importInNode<typeof import("node:worker_threads")>("node:worker_threads");
  const source = `import { workerData } from "node:worker_threads"; (${SERVE})(workerData);`;
  const worker = new Worker(new URL(`data:text/javascript,${encodeURIComponent(source)}`), {
    workerData,
    execArgv: [],
  });
  worker.on("error", () => {});
  worker.unref();
  return worker;
}

function startInPage(start: HelperStart): Helper {
  const url = URL.createObjectURL(
    new Blob([`onmessage = ({ data }) => (${SERVE})(data);`], { type: "text/javascript" }),
  );
  const worker = new Worker(url);
  URL.revokeObjectURL(url);
  worker.onerror = (event) => event.preventDefault();
  worker.postMessage(start);
  return worker;
}

/** A helper that cannot start, say under a Content-Security-Policy, takes no tickets: the fit is slower and no different. */
export async function startHelper(start: HelperStart): Promise<Helper | undefined> {
  try {
    return isNode ? await startInNode(start) : startInPage(start);
  } catch {
    return undefined;
  }
}
