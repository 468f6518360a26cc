import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Plugin } from "vite";

const MODULE_ID = "virtual:wasm-kernels";
const SOURCE_FOLDER = fileURLToPath(new URL("../../src/backends/wasm/assembly", import.meta.url));
const CACHE_FOLDER = fileURLToPath(new URL("../../node_modules/.cache/partwise", import.meta.url));

const FLAGS = [
  ...[
    "--optimizeLevel",
    "3",
    "--shrinkLevel",
    "0",
    "--noAssert",
    "--runtime",
    "stub",
    "--use",
    "abort=",
    "--disableWarning",
    "201",
  ],
  ...["--importMemory", "--noExportMemory", "--sharedMemory", "--initialMemory", "1", "--maximumMemory", "65536"],
];

/**
 * Kernels are specialised by inlining with constant arguments. Those constants are folded first, or the optimiser would
 * take the copies for duplicates and merge them back into one loop full of branches.
 */
const specialise = {
  afterCompile(module: { runPasses(passes: string[]): void }): void {
    module.runPasses(["precompute-propagate", "remove-unused-brs", "vacuum", "precompute-propagate", "vacuum"]);
  },
};

async function compile(features: string): Promise<string> {
  const { default: asc } = await import("assemblyscript/asc");
  let binary = "";
  const entry = relative(process.cwd(), join(SOURCE_FOLDER, "index.ts"));
  const { error, stderr } = await asc.main([entry, ...FLAGS, "--enable", features, "--outFile", "kernels.wasm"], {
    transforms: [specialise as never],
    readFile(name, folder) {
      const path = resolve(folder, name);
      // TypeScript's tools cannot parse a decorator on a function, so the sources write it as a comment.
      return existsSync(path) ? readFileSync(path, "utf8").replace(/^\/\/ @inline$/gm, "@inline") : null;
    },
    writeFile(_, contents) {
      binary = Buffer.from(contents).toString("base64");
    },
  });
  if (error) throw new Error(`The WebAssembly kernels did not compile:\n${stderr}`);
  return binary;
}

async function kernelsModule(files: readonly string[]): Promise<string> {
  const hash = createHash("sha256").update(readFileSync(fileURLToPath(import.meta.url)));
  for (const file of files) hash.update(readFileSync(file));
  const cached = join(CACHE_FOLDER, `${hash.digest("hex")}.js`);
  if (existsSync(cached)) return readFileSync(cached, "utf8");
  const code = [
    `export const standard = "${await compile("simd,threads")}";`,
    `export const relaxed = "${await compile("simd,threads,relaxed-simd")}";`,
  ].join("\n");
  mkdirSync(CACHE_FOLDER, { recursive: true });
  const partial = `${cached}.${crypto.randomUUID()}`;
  writeFileSync(partial, code);
  renameSync(partial, cached);
  return code;
}

/** Compiles the AssemblyScript kernels and embeds them, so that users have no file to serve. */
export function wasmKernels(): Plugin {
  return {
    name: "partwise:wasm-kernels",
    resolveId: (id) => (id === MODULE_ID ? `\0${MODULE_ID}` : undefined),
    load(id) {
      if (id !== `\0${MODULE_ID}`) return undefined;
      return kernelsModule(readdirSync(SOURCE_FOLDER).map((name) => join(SOURCE_FOLDER, name)));
    },
  };
}
