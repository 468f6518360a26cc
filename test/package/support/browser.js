import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchOptions } from "../../../scripts/chromium.js";

/** Keeps one Chromium for the calling file, and returns the function that opens fixtures/app in a new page. */
export function useChromium() {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch(launchOptions());
  });
  afterAll(() => browser?.close());

  /** `preparations` run in the page before its own scripts. Each is a function, or a function and its argument. */
  return async function openApp(url, ...preparations) {
    const page = await browser.newPage();
    const uncaught = [];
    page.on("pageerror", (error) => uncaught.push(error.message));
    onTestFinished(async () => {
      await page.close();
      expect(uncaught).toEqual([]);
    });
    for (const preparation of preparations) await page.addInitScript(...[preparation].flat());
    await page.goto(url);
    const call = (name, ...args) => page.evaluate(([action, values]) => window.app[action](...values), [name, args]);
    return { page, call };
  };
}
