// The cases that run in either host.

import { wasmKernels } from "./kernels.js";
import { largeSparse } from "./large.js";
import { methodsOnWasm } from "./methods.js";
import { restarts } from "./restarts.js";
import { scaling } from "./scaling.js";
import { segmentation } from "./segmentation.js";

export const portableCases = {
  "kernels-wasm": wasmKernels,
  scaling,
  "large-sparse": largeSparse,
  segmentation,
  restarts,
  methods: methodsOnWasm,
};
