// What WebAssembly can do at best on this machine. Rates are per millisecond.
import { relaxed, standard } from "virtual:limit-loops";
import { importInNode, isNode } from "../../src/backends/platform.ts";

const SAMPLE_MS = 60;
const ROUNDS_PER_CALL = 50000;

// Many short calls, since V8 swaps in optimised code only between calls.
const RUN_LOOP = `(() => {
  let loops;
  return ({ module, loop, size, milliseconds }) => {
    loops ??= new WebAssembly.Instance(module).exports;
    let done = 0;
    for (const end = performance.now() + milliseconds; performance.now() < end; ) done += loops[loop](size);
    return done;
  };
})()`;

/** With fused multiply-adds wherever the engine has them, which in Node 20 takes a flag. */
async function compileLoops() {
  if (WebAssembly.validate(relaxed)) return { module: new WebAssembly.Module(relaxed), isFused: true };
  if (!(isNode && process.versions.node.startsWith("20."))) return { module: new WebAssembly.Module(standard) };
  const { setFlagsFromString } = await importInNode("node:v8");
  setFlagsFromString("--experimental-wasm-relaxed-simd");
  try {
    return { module: new WebAssembly.Module(relaxed), isFused: true };
  } finally {
    setFlagsFromString("--no-experimental-wasm-relaxed-simd");
  }
}

async function startThread() {
  if (isNode) {
    const [{ Worker }, { once }] = await Promise.all(["node:worker_threads", "node:events"].map(importInNode));
    const source = `const { parentPort } = require("node:worker_threads"), run = ${RUN_LOOP};
      parentPort.on("message", (job) => parentPort.postMessage(run(job)));`;
    const worker = new Worker(source, { eval: true });
    return { worker, reply: async () => (await once(worker, "message"))[0] };
  }
  const source = `const run = ${RUN_LOOP}; onmessage = ({ data }) => postMessage(run(data));`;
  const worker = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
  const reply = () =>
    new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = ({ message }) => reject(new Error(message));
    });
  return { worker, reply };
}

export async function wasmLimits(threadCount) {
  const { module, isFused } = await compileLoops();
  const threads = await Promise.all(Array.from({ length: threadCount }, startThread));
  const warmSampler = async (loop, size) => {
    const sample = async () => {
      const start = performance.now();
      for (const { worker } of threads) worker.postMessage({ module, loop, size, milliseconds: SAMPLE_MS });
      const counts = await Promise.all(threads.map(({ reply }) => reply()));
      return counts.reduce((sum, count) => sum + count) / (performance.now() - start);
    };
    await sample();
    return sample;
  };
  return {
    peakName: isFused ? "peak, fused" : "peak, not fused",
    peak: await warmSampler("multiplyAdds", ROUNDS_PER_CALL),
    copy: (workingSet) => warmSampler("copy", Math.round(workingSet / threadCount)),
    close: () => Promise.all(threads.map(({ worker }) => worker.terminate())),
  };
}
