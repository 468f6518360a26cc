import { execFile } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
export const VITE = join(ROOT, "node_modules/vite/bin/vite.js");
export const TSC = join(ROOT, "node_modules/typescript/bin/tsc");

/** Only a process that hangs gets this far. */
const DEADLINE_MS = 240_000;

/** Without the test runner's NODE_ENV, which would spoil a production build, or a git hook's repository. */
export const userEnvironment = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(NODE_ENV$|VITEST|GIT_)/.test(name))),
  NO_COLOR: "1",
};

/** Resolves with what the command printed, once it has exited by itself with status 0. */
export function run(cwd, command, args, variables = {}) {
  const shell = command === "npm" && process.platform === "win32";
  const options = { cwd, env: { ...userEnvironment, ...variables }, timeout: DEADLINE_MS, shell };
  return new Promise((resolve, reject) => {
    execFile(command, args, options, (error, stdout, stderr) => {
      if (!error) return resolve({ stdout, stderr });
      const ending = error.killed ? "did not exit" : `ended with ${error.signal ?? error.code}`;
      reject(new Error(`${command} ${args.join(" ")} ${ending}\n${stdout}${stderr}`));
    });
  });
}

export function runNode(cwd, args, variables) {
  return run(cwd, process.execPath, args, variables);
}

/** Runs a script of fixtures/node in an installation. Each prints one JSON value. */
export async function runFixture(folder, script, args = [], variables = {}) {
  const { stdout, stderr } = await runNode(folder, [join("node", script), ...args], variables);
  return { result: JSON.parse(stdout), stderr };
}
