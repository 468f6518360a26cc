import { expect } from "vitest";

/**
 * Runs in a page: gives it `cores` cores, and counts in `window.readyHelpers` the workers that get as far as
 * instantiating WebAssembly. A `Worker` object alone shows nothing, since a blocked one is made too.
 */
export function watchHelpers(cores) {
  Object.defineProperty(navigator, "hardwareConcurrency", { value: cores });
  window.readyHelpers = 0;
  const announce = `WebAssembly.Instance = class extends WebAssembly.Instance {
    constructor(...args) { super(...args); postMessage("ready"); }
  };`;
  window.Blob = class extends Blob {
    constructor(parts, options) {
      super(options?.type === "text/javascript" ? [announce, ...parts] : parts, options);
    }
  };
  window.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      this.addEventListener("message", () => window.readyHelpers++);
    }
  };
}

export function expectReadyHelpers(page, count) {
  return expect.poll(() => page.evaluate(() => window.readyHelpers), { timeout: 60_000 }).toBe(count);
}
