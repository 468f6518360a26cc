import { describe, expect, inject, test } from "vitest";
import { useChromium } from "./support/browser.js";
import { serveBuild, serveSources } from "./support/servers.js";

const openApp = useChromium();

async function expectFitsInPageAndWorker(url) {
  const { call } = await openApp(url);
  for (const backend of ["webgpu", "wasm"]) {
    const inPage = await call("clusterInPage", { backend });
    expect(inPage).toMatchObject({ backend, accuracy: 1 });
    expect(await call("clusterInWorker", { backend })).toEqual(inPage);
  }
}

describe.each(["packed", "git"])("a Vite app with no configuration and the %s package", (source) => {
  const installation = inject("installations")[source];

  test("fits in the page and in a worker, once built", async () => {
    await expectFitsInPageAndWorker(await serveBuild(installation));
  });

  test("fits in the page and in a worker on the development server, which has no complaint", async () => {
    const { url, readLog } = await serveSources(installation);
    await expectFitsInPageAndWorker(url);
    expect(readLog()).not.toMatch(/warning|error/i);
  });
});
