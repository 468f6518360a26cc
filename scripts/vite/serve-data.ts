import { createReadStream, existsSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";

/** Serves the folder named by PARTWISE_DATA at /partwise-data/, to tests and benchmarks in the browser. */
export function serveData(): Plugin {
  return {
    name: "partwise:serve-data",
    configureServer({ middlewares }) {
      middlewares.use("/partwise-data", (request, response) => {
        const name = /^\/([\w-]+\.mat)$/.exec(request.url ?? "")?.[1];
        const path = name && process.env.PARTWISE_DATA && join(process.env.PARTWISE_DATA, name);
        if (path && existsSync(path)) createReadStream(path).pipe(response);
        else response.writeHead(404).end();
      });
    },
  };
}
