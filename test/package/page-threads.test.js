import { expect, inject, test } from "vitest";
import { useChromium } from "./support/browser.js";
import { expectReadyHelpers, watchHelpers } from "./support/helper-threads.js";
import { ISOLATED, serveBuild } from "./support/servers.js";

const openApp = useChromium();
const { packed } = inject("installations");

const openOnThreeCores = async (headers) => openApp(await serveBuild(packed, headers), [watchHelpers, 3]);

test("a cross-origin-isolated page starts helper threads, and gets the same bits as a plain page", async () => {
  const plain = await openOnThreeCores({});
  const alone = await plain.call("fitLarge", { backend: "wasm" });
  expect(alone.adapter).toMatch(/\b1 thread$/);
  expect(plain.page.workers()).toEqual([]);

  const isolated = await openOnThreeCores(ISOLATED);
  const whileStarting = await isolated.call("fitLarge", { backend: "wasm" });
  expect(whileStarting.adapter).toMatch(/\b3 threads$/);
  await expectReadyHelpers(isolated.page, 2);
  const withHelpers = await isolated.call("fitLarge", { backend: "wasm" });
  expect([whileStarting.digest, withHelpers.digest]).toEqual([alone.digest, alone.digest]);
});

test.each([
  ["a plain", {}],
  ["an isolated", ISOLATED],
])("timers keep firing during a long wasm fit in %s page", async (_, headers) => {
  const { call } = await openOnThreeCores(headers);
  expect(await call("countGapsWithTicks", 20)).toBe(20);
});
