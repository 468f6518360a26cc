// `npm run reproduce`. The experiments are bundled first, since the k-means baseline is not in the package's exports.
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build } from "vite";
import { npm } from "../npm.js";

const USAGE = `Usage: PARTWISE_DATA=<folder> npm run reproduce -- [--only <method ids>] [--missing]

  --only nmf,gnmf   Runs these methods, and keeps the recorded figures of the others.
  --missing         Runs only what has no recorded figure.`;

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

function refuse(message) {
  console.error(`${message}\n\n${USAGE}`);
  process.exit(2);
}

function readArguments() {
  const options = { only: { type: "string", multiple: true }, missing: { type: "boolean" } };
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    if (positionals.length > 0 && !values.only) refuse(`Put --only before ${positionals[0]}.`);
    const only = values.only && [...values.only, ...positionals].flatMap((list) => list.split(","));
    return { only, missingOnly: values.missing };
  } catch (error) {
    refuse(error.message);
  }
}

const { only, missingOnly } = readArguments();
if (!process.env.PARTWISE_DATA) refuse("Set PARTWISE_DATA to the folder that holds the data sets.");

await build({ configFile: pathOf("vite.config.js") });
const { methodIds, reproduce } = await import("./dist/reproduce.js");
const unknown = only?.find((id) => !methodIds.includes(id));
if (unknown !== undefined) refuse(`No experiment runs "${unknown}". The ids are ${methodIds.join(", ")}.`);
await reproduce({
  only,
  missingOnly,
  resultsPath: pathOf("results.json"),
  pagePath: pathOf("../../docs/reproduction.md"),
});
npm("exec -- biome format --write docs/reproduction.md scripts/reproduce/results.json");
