import { join } from "node:path";
import { defineConfig } from "vite";
import { serveData } from "../scripts/vite/serve-data.ts";
import { wasmKernels } from "../scripts/vite/wasm-kernels.ts";
import { wgsl } from "../scripts/vite/wgsl.ts";
import { describeVersion } from "./node/build.js";
import { limitLoops } from "./node/limit-loops.js";
import { BENCH, OUTPUT, ROOT } from "./node/paths.js";
import { optionalPeers } from "./node/peers.js";

export default defineConfig({
  root: BENCH,
  base: "./",
  logLevel: "error",
  plugins: [
    wgsl(),
    wasmKernels(),
    limitLoops(),
    optionalPeers(),
    { name: "partwise:preview-data", configurePreviewServer: serveData().configureServer },
  ],
  resolve: { alias: [{ find: /^partwise(\/io)?$/, replacement: `${join(ROOT, "src")}$1/index.ts` }] },
  define: { PARTWISE_VERSION: JSON.stringify(describeVersion()) },
  build: {
    target: "es2022",
    outDir: join(OUTPUT, "page"),
    // TensorFlow.js starts its threads from the text of a function, which minifying breaks.
    minify: false,
  },
  preview: {
    host: "127.0.0.1",
    // Cross-origin isolation lets every wasm contender use threads.
    headers: { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" },
  },
});
