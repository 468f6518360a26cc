import { requestAdapter } from "../suite/gpu.js";

async function describeAdapter() {
  try {
    const { vendor, architecture, description, isFallbackAdapter } = (await requestAdapter()).info;
    const name = [vendor, architecture, description].filter(Boolean).join(" ") || "unnamed";
    return isFallbackAdapter ? `${name} (software: its times say little about a GPU)` : name;
  } catch {
    return "none";
  }
}

export async function browserFacts() {
  const threads = crossOriginIsolated
    ? "cross-origin isolated, so wasm has threads"
    : "not isolated, so wasm has one thread";
  return {
    Browser: navigator.userAgent,
    "WebGPU adapter": await describeAdapter(),
    Page: `${navigator.hardwareConcurrency} logical cores; ${threads}`,
  };
}
