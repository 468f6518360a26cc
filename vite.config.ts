import { defineConfig } from "vite";
import { pureMethods } from "./scripts/vite/pure-methods.ts";
import { wasmKernels } from "./scripts/vite/wasm-kernels.ts";
import { wgsl } from "./scripts/vite/wgsl.ts";

export default defineConfig({
  plugins: [wgsl(), wasmKernels(), pureMethods()],
  build: {
    target: "es2022",
    minify: false,
    lib: {
      formats: ["es"],
      entry: { index: "src/index.ts", io: "src/io/index.ts" },
    },
    rolldownOptions: {
      external: ["fflate", /^pure-rand/],
      output: { chunkFileNames: "chunks/[name]-[hash].js" },
      // Compiling the kernels is expected to be most of a first build.
      checks: { bundlerTimings: false },
    },
  },
});
