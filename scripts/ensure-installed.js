// Runs `npm ci` unless node_modules matches the lock file. It runs on a fresh clone, so it may import no package.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { npm, ROOT } from "./npm.js";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

// By version, not by date: a checkout touches the lock file without changing what it asks for.
function isSatisfied([folder, { version, optional }]) {
  const manifest = join(ROOT, folder, "package.json");
  return existsSync(manifest) ? readJson(manifest).version === version : optional === true;
}

const locked = Object.entries(readJson(join(ROOT, "package-lock.json")).packages).filter(([folder]) => folder !== "");
// npm writes this last, so an installation that was cut short has none.
const hasFinished = existsSync(join(ROOT, "node_modules", ".package-lock.json"));

if (!hasFinished || !locked.every(isSatisfied)) {
  console.error("Installing the dependencies with npm ci.");
  npm("ci --include=dev --no-audit --no-fund");
}
