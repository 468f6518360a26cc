// Each server lasts as long as the test that starts it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { preview } from "vite";
import { onTestFinished } from "vitest";
import { userEnvironment, VITE } from "./run.js";

const HOST = "127.0.0.1";

export const ISOLATED = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

export async function serveBuild(installation, headers = {}) {
  const server = await preview({
    root: join(installation, "app"),
    configFile: false,
    preview: { host: HOST, port: 0, headers },
  });
  onTestFinished(() => server.close());
  return server.resolvedUrls.local[0];
}

export function serveSources(installation) {
  const server = spawn(process.execPath, [VITE, "--host", HOST, "--port", "0"], {
    cwd: join(installation, "app"),
    env: userEnvironment,
  });
  const exited = once(server, "exit");
  onTestFinished(async () => {
    server.kill();
    await exited;
  });
  let log = "";
  return new Promise((resolve, reject) => {
    const collect = (text) => {
      log += text;
      const url = /http:\/\/127\.0\.0\.1:\d+\//.exec(log)?.[0];
      if (url) resolve({ url, readLog: () => log });
    };
    server.stdout.on("data", collect);
    server.stderr.on("data", collect);
    exited.then(() => reject(new Error(`The development server stopped:\n${log}`)), reject);
  });
}
