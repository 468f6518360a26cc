import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { publint } from "publint";
import { expect, inject, test } from "vitest";
import { ROOT, runNode, TSC, VITE } from "./support/run.js";

const { tarball, packed } = inject("installations");

const GNMF_TITLE = "Graph-regularised NMF";
const WASM_HEADER_IN_BASE64 = "AGFzbQE";

async function readAssets(app) {
  const folder = join(packed, app, "dist/assets");
  return Promise.all((await readdir(folder)).map((name) => readFile(join(folder, name))));
}

const holds = (assets, text) => assets.some((asset) => asset.includes(text));

test("publint finds nothing in the tarball", async () => {
  const { messages } = await publint({ pack: { tarball: new Uint8Array(await readFile(tarball)).buffer } });
  expect(messages).toEqual([]);
});

test("the lock file names no registry", async () => {
  expect(await readFile(join(ROOT, "package-lock.json"), "utf8")).not.toContain('"resolved"');
});

test.each([
  ["nodenext", "nodenext"],
  ["bundler", "esnext"],
])("a strict consumer compiles with moduleResolution %s", async (resolution, module) => {
  const flags = `--noEmit --strict --target es2022 --module ${module} --moduleResolution ${resolution}`;
  const { stdout } = await runNode(packed, [TSC, ...flags.split(" "), "types/consumer.ts"]);
  expect(stdout).toBe("");
});

test("an app that imports only nmf builds without a warning, ships under 100 kB and leaves gnmf out", async () => {
  const { stderr } = await runNode(join(packed, "nmf-only"), [VITE, "build"]);
  expect(stderr).toBe("");
  const assets = await readAssets("nmf-only");
  expect(holds(assets, WASM_HEADER_IN_BASE64)).toBe(true);
  expect(assets.reduce((bytes, asset) => bytes + gzipSync(asset).length, 0)).toBeLessThan(100_000);
  expect(holds(assets, GNMF_TITLE)).toBe(false);
  expect(holds(await readAssets("app"), GNMF_TITLE)).toBe(true);
});
