import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BENCH } from "./paths.js";

const MODULE_ID = "virtual:limit-loops";

async function compile(enable) {
  const { default: asc } = await import("assemblyscript/asc");
  const source = readFileSync(join(BENCH, "limits", "loops.ts"), "utf8");
  const options = { optimizeLevel: 3, shrinkLevel: 0, runtime: "stub", initialMemory: 1, enable };
  const { error, stderr, binary } = await asc.compileString(source, options);
  if (error) throw new Error(`limits/loops.ts did not compile:\n${stderr}`);
  return `Uint8Array.of(${binary.join()})`;
}

/** Compiles limits/loops.ts, with and without fused multiply-adds. */
export function limitLoops() {
  return {
    name: "partwise:limit-loops",
    resolveId: (id) => (id === MODULE_ID ? `\0${MODULE_ID}` : undefined),
    async load(id) {
      if (id !== `\0${MODULE_ID}`) return undefined;
      return `export const standard = ${await compile(["simd"])};
        export const relaxed = ${await compile(["simd", "relaxed-simd"])};`;
    },
  };
}
