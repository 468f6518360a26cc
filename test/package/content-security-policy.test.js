import { expect, inject, test } from "vitest";
import { useChromium } from "./support/browser.js";
import { expectReadyHelpers, watchHelpers } from "./support/helper-threads.js";
import { ISOLATED, serveBuild } from "./support/servers.js";

const openApp = useChromium();
const { packed } = inject("installations");

// connect-src is for the app's own download of its data.
const STRICT = "default-src 'none'; connect-src 'self'; script-src 'self'";
const WITH_WASM = `${STRICT} 'wasm-unsafe-eval'`;
const WITH_THREADS = `${WITH_WASM}; worker-src blob:`;

function recordViolations() {
  window.violations = [];
  addEventListener("securitypolicyviolation", (event) => window.violations.push(event.effectiveDirective));
}

async function openUnder(policy, headers = {}) {
  const url = await serveBuild(packed, { ...headers, "Content-Security-Policy": policy });
  const app = await openApp(url, recordViolations, [watchHelpers, 2]);
  return { ...app, violations: () => app.page.evaluate(() => window.violations) };
}

test.each(["webgpu", "reference"])("%s needs no more than script-src 'self'", async (backend) => {
  const { call, violations } = await openUnder(STRICT);
  expect(await call("clusterInPage", { backend })).toMatchObject({ backend, accuracy: 1 });
  expect(await violations()).toEqual([]);
});

test("wasm is refused without 'wasm-unsafe-eval', and names it", async () => {
  const { call } = await openUnder(STRICT);
  expect(await call("clusterInPage", { backend: "wasm" })).toEqual({
    code: "backend-unavailable",
    message: expect.stringContaining("allow 'wasm-unsafe-eval'"),
  });
});

test("wasm needs no more than 'wasm-unsafe-eval'", async () => {
  const { call, violations } = await openUnder(WITH_WASM);
  expect(await call("clusterInPage", { backend: "wasm" })).toMatchObject({ backend: "wasm", accuracy: 1 });
  expect(await violations()).toEqual([]);
});

test("helper threads need worker-src blob:, and without it the fit is the same", async () => {
  const allowed = await openUnder(WITH_THREADS, ISOLATED);
  const fit = await allowed.call("fitLarge", { backend: "wasm" });
  expect(fit.backend).toBe("wasm");
  await expectReadyHelpers(allowed.page, 1);
  expect(await allowed.violations()).toEqual([]);

  const blocked = await openUnder(WITH_WASM, ISOLATED);
  expect(await blocked.call("fitLarge", { backend: "wasm" })).toMatchObject({ digest: fit.digest });
  await expect.poll(blocked.violations, { timeout: 60_000 }).toEqual(["worker-src"]);
  await expectReadyHelpers(blocked.page, 0);
});
