// The two places where cases run. Each gives `{ runCase(id, repeats), close() }`, and adds what it knows to `facts`.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { preview } from "vite";
import { launchOptions } from "../../scripts/chromium.js";
import { buildForNode, buildPage } from "./build.js";
import { BENCH } from "./paths.js";

const dataFolder = process.env.PARTWISE_DATA;

async function openNode(facts) {
  const { runCase } = await import(pathToFileURL(join(await buildForNode(), "cases.js")));
  const readData = dataFolder && ((file) => readFile(join(dataFolder, file)));
  return { runCase: (id, repeats) => runCase(id, { repeats, facts, readData }), close() {} };
}

export async function servePage() {
  await buildPage();
  const server = await preview({ configFile: join(BENCH, "vite.config.js") });
  return { url: `${server.resolvedUrls.local[0]}${dataFolder ? "?real-data" : ""}`, close: () => server.close() };
}

async function openBrowser(facts) {
  const options = launchOptions();
  const server = await servePage();
  const browser = await chromium.launch(options);
  // A page for each case, so that none inherits the threads or the memory of another.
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
