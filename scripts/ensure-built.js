// Builds the package unless dist/ is newer than everything that it is made from.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { npm, ROOT } from "./npm.js";

const SOURCES = [
  "src",
  "shaders",
  "scripts/vite",
  "vite.config.ts",
  "tsconfig.json",
  "tsconfig.build.json",
  "package-lock.json",
];
/** Written by the last step of a build, and only if that succeeds. */
const LAST_OUTPUT = "dist/types/index.d.ts";

/** A folder's own date counts too, since that is all that a deletion changes. */
function lastChange(path) {
  const entry = statSync(path);
  const children = entry.isDirectory() ? readdirSync(path) : [];
  return Math.max(entry.mtimeMs, ...children.map((name) => lastChange(join(path, name))));
}

const builtAt = statSync(join(ROOT, LAST_OUTPUT), { throwIfNoEntry: false })?.mtimeMs ?? 0;
if (SOURCES.some((source) => lastChange(join(ROOT, source)) > builtAt)) npm("run build");
