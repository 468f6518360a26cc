import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { BENCH } from "./paths.js";

const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined);

function peersAreInstalled() {
  return Object.entries(readJson(join(BENCH, "package.json")).dependencies).every(
    ([name, version]) => readJson(join(BENCH, "node_modules", name, "package.json"))?.version === version,
  );
}

export function installPeers() {
  if (peersAreInstalled()) return;
  console.error("Installing jax-js and TensorFlow.js in bench/.");
  // npm's output goes to standard error, which keeps --json clean.
  spawnSync("npm ci --ignore-scripts --no-audit --no-fund", { cwd: BENCH, shell: true, stdio: ["ignore", 2, 2] });
}

/** Lets the page build without the peers. Their contenders then have no `open`, and are reported as missing. */
export function optionalPeers() {
  const isPeer = (id) => /\/contenders\/(jax|tfjs)\.js$/.test(id);
  return {
    name: "partwise:optional-peers",
    load: (id) => (isPeer(id) && !peersAreInstalled() ? "export const open = undefined;" : undefined),
  };
}
