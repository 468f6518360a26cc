import { relaxed, standard } from "virtual:wasm-kernels";
import { BackendError, invariant } from "../../matrix/errors.js";
import { importInNode, isNode } from "../platform.js";

/** The import `env.memory`. The byte after it says whether the memory is shared. */
const MEMORY_IMPORT = "\u0003env\u0006memory\u0002";
const UNSHARED_WITH_MAXIMUM = 0x01;

const modules = new Map<boolean, Promise<WebAssembly.Module>>();

function decode(base64: string, shared: boolean): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const importAt = text.indexOf(MEMORY_IMPORT);
  invariant(importAt > 0, "the kernels import their memory");
  // Atomics are valid on either kind of memory, so one binary serves both.
  if (!shared) bytes[importAt + MEMORY_IMPORT.length] = UNSHARED_WITH_MAXIMUM;
  return bytes;
}

/**
 * Node 20 has relaxed SIMD in its final form, but behind a flag, and fused multiply-adds make products 1.7 times as
 * fast. The flag is on for this one synchronous compilation only.
 */
async function compileInNode20(bytes: Uint8Array<ArrayBuffer>): Promise<WebAssembly.Module | undefined> {
  const { setFlagsFromString } = await importInNode<typeof import("node:v8")>("node:v8");
  setFlagsFromString("--experimental-wasm-relaxed-simd");
  try {
    return new WebAssembly.Module(bytes);
  } catch {
    return undefined;
  } finally {
    setFlagsFromString("--no-experimental-wasm-relaxed-simd");
  }
}

async function compile(shared: boolean): Promise<WebAssembly.Module> {
  try {
    const fused = decode(relaxed, shared);
    if (WebAssembly.validate(fused)) return await WebAssembly.compile(fused);
    const isNode20 = isNode && process.versions.node.startsWith("20.");
    return (isNode20 && (await compileInNode20(fused))) || (await WebAssembly.compile(decode(standard, shared)));
  } catch (cause) {
    throw new BackendError(
      "backend-unavailable",
      'backend "wasm" is not available: WebAssembly with SIMD did not compile here. Use a current browser, allow ' +
        `'wasm-unsafe-eval' in the page's Content-Security-Policy, or pass backend: "reference". ${cause}`,
      { cause },
    );
  }
}

export function kernelModule(shared: boolean): Promise<WebAssembly.Module> {
  const module = modules.get(shared) ?? compile(shared);
  modules.set(shared, module);
  return module;
}
