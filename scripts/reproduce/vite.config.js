import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";
import { wasmKernels } from "../vite/wasm-kernels.ts";
import { wgsl } from "../vite/wgsl.ts";

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export default defineConfig({
  root: pathOf("."),
  logLevel: "error",
  plugins: [wgsl(), wasmKernels()],
  resolve: { alias: [{ find: /^partwise(\/io)?$/, replacement: `${pathOf("../../src")}$1/index.ts` }] },
  build: { ssr: "reproduce.js", target: "es2022" },
});
