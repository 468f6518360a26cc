// Runs one case of the Node bundle, and sends its rows to the parent.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildPackage, bundleApp } from "./build.js";

const [bundle, id, repeats] = process.argv.slice(2);
const dataFolder = process.env.PARTWISE_DATA;
const facts = {};

const { runCase } = await import(pathToFileURL(join(bundle, "cases.js")));
const rows = await runCase(id, {
  repeats: Number(repeats),
  readData: dataFolder && ((file) => readFile(join(dataFolder, file))),
  memoryProbe: join(bundle, "memory-probe.js"),
  facts,
  buildPackage,
  bundleApp,
});
process.send({ rows, facts }, () => process.disconnect());
