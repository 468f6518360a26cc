import { naive, peersOnWasm, peersOnWebGpu } from "../cases/browser-iteration.js";
import { webGpuKernels } from "../cases/kernels.js";
import { largeDense } from "../cases/large.js";
import { methodsOnWebGpu } from "../cases/methods.js";
import { portableCases } from "../cases/portable.js";
import { tiles } from "../cases/tiles.js";
import { collectRows } from "../suite/rows.js";

const cases = {
  ...portableCases,
  naive,
  "peers-webgpu": peersOnWebGpu,
  "peers-wasm": peersOnWasm,
  "kernels-webgpu": webGpuKernels,
  "large-dense": largeDense,
  "methods-webgpu": methodsOnWebGpu,
  tiles,
};

/** The local server adds `?real-data` to the address when it has the files. */
export const hasRealData = new URLSearchParams(location.search).has("real-data");

async function fetchData(file) {
  const response = await fetch(`partwise-data/${file}`);
  if (!response.ok) throw new Error(`${file} is not in the folder that PARTWISE_DATA names.`);
  return response.arrayBuffer();
}

export const runCase = (id, repeats) => collectRows(cases[id], { repeats, readData: hasRealData && fetchData });
