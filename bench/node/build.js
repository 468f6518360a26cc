// The engine is measured as users get it: bundled, with no development transform between its modules.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { BENCH, OUTPUT, ROOT } from "./paths.js";

const configFile = join(BENCH, "vite.config.js");

export function describeVersion() {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  try {
    const options = { cwd: ROOT, encoding: "utf8", stdio: "pipe" };
    return `${version} (${execFileSync("git", ["describe", "--always", "--dirty"], options).trim()})`;
  } catch {
    return version;
  }
}

export async function buildPage() {
  await build({ configFile });
  return join(OUTPUT, "page");
}

export async function buildForNode() {
  const outDir = join(OUTPUT, "node");
  const input = ["cases.js", "memory-probe.js"].map((name) => join(BENCH, "node", name));
  await build({ configFile, build: { ssr: true, outDir, rolldownOptions: { input } } });
  return outDir;
}

/** The package as it is published, in a folder of its own. */
export async function buildPackage() {
  const outDir = join(OUTPUT, "package");
  await build({ root: ROOT, logLevel: "error", build: { outDir } });
  return outDir;
}

/** The files that Vite makes of an app with no configuration. */
export async function bundleApp(input) {
  const options = { write: false, rolldownOptions: { input } };
  return (await build({ root: OUTPUT, configFile: false, logLevel: "error", build: options })).output;
}
