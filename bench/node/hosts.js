// The two places where cases run. Each gives `{ runCase(id, repeats), close() }`, and adds what it knows to `facts`.
// Every case gets a new process or page, so that none inherits the threads or the memory of another.
import { fork } from "node:child_process";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { preview } from "vite";
import { launchOptions } from "../../scripts/chromium.js";
import { buildForNode, buildPage } from "./build.js";
import { BENCH } from "./paths.js";

async function openNode(facts) {
  const bundle = await buildForNode();
  const runCase = (id, repeats) =>
    new Promise((resolve) => {
      const child = fork(join(BENCH, "node", "case-process.js"), [bundle, id, repeats], {
        stdio: ["ignore", 2, 2, "ipc"],
      });
      let rows;
      child.on("message", (result) => {
        Object.assign(facts, result.facts);
        rows = result.rows;
      });
      child.on("close", (code, signal) =>
        resolve(rows ?? [{ label: "The process", failure: `It ended with ${signal ?? code}.` }]),
      );
    });
  return { runCase, close() {} };
}

export async function servePage() {
  await buildPage();
  const server = await preview({ configFile: join(BENCH, "vite.config.js") });
  return {
    url: `${server.resolvedUrls.local[0]}${process.env.PARTWISE_DATA ? "?real-data" : ""}`,
    close: () => server.close(),
  };
}

async function openBrowser(facts) {
  const options = launchOptions();
  const server = await servePage();
  const browser = await chromium.launch(options);
  const inNewPage = async (work, argument) => {
    const page = await browser.newPage();
    try {
      page.on("pageerror", (error) => console.error(`The page reported: ${error.message}`));
      await page.goto(server.url);
      return await page.evaluate(work, argument);
    } finally {
      await page.close();
    }
  };
  Object.assign(facts, await inNewPage(() => partwiseBench.browserFacts()), {
    Browser: `Chromium ${browser.version()}`,
  });
  return {
    runCase: (id, repeats) =>
      inNewPage((call) => partwiseBench.runCase(...call), [id, repeats]).catch((error) => [
        { label: "The page", failure: error.message },
      ]),
    close: () => Promise.all([browser.close(), server.close()]),
  };
}

export const hosts = { node: openNode, browser: openBrowser };
