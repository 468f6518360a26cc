import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Runs npm in the repository, and ends this process if it fails. */
export function npm(command) {
  // Through the shell, because on Windows npm is a batch file.
  const { status } = spawnSync(`npm ${command}`, { cwd: ROOT, stdio: "inherit", shell: true });
  if (status !== 0) process.exit(status ?? 1);
}
