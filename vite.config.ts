import { readdirSync } from "node:fs";
import { defineConfig } from "vite";
import { wasmKernels } from "./scripts/vite/wasm-kernels.ts";
import { wgsl } from "./scripts/vite/wgsl.ts";

// A file for each method lets an app's bundler drop those that it does not import.
const methodFiles = readdirSync(new URL("src/methods", import.meta.url), { recursive: true, encoding: "utf8" })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".ts"));

export default defineConfig({
  plugins: [wgsl(), wasmKernels()],
  build: {
    target: "es2022",
    minify: false,
    lib: {
      formats: ["es"],
      entry: {
        index: "src/index.ts",
        io: "src/io/index.ts",
        ...Object.fromEntries(methodFiles.map((path) => [`methods/${path.slice(0, -3)}`, `src/methods/${path}`])),
      },
    },
    rolldownOptions: {
      external: ["fflate", /^pure-rand/],
      output: { chunkFileNames: "chunks/[name]-[hash].js" },
      // Compiling the kernels is expected to be most of a first build.
      checks: { bundlerTimings: false },
    },
  },
});
