import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { score } from "../suite/rows.js";
import { interleave } from "../suite/timing.js";

const PAUSE_MS = 10;
const FIT = `
  import { nmf } from "./index.js";
  const data = Float32Array.from({ length: 200 * 100 }, (_, at) => Math.abs(Math.sin(at * at)));
  const { adapter, relativeError } = await nmf({ rows: 200, cols: 100, data }, { rank: 10 });
  if (!(relativeError < 1)) throw new Error("The fit is no better than zeros.");
  process.stdout.write(adapter);
`;

/** Starting a child takes longer from a large process, which would flatter the ratio, so a small one holds the clock. */
const STOPWATCH = `
  const { execFileSync } = require("node:child_process");
  const start = performance.now();
  const output = execFileSync(process.execPath, [process.argv[1]], { encoding: "utf8" });
  console.log(JSON.stringify({ milliseconds: performance.now() - start, output }));
`;

export async function* startUp({ buildPackage, repeats }) {
  const folder = await buildPackage();
  // These two slow down the start of every Node process, which would flatter it too.
  const { NODE_OPTIONS, NODE_EXTRA_CA_CERTS, ...env } = process.env;
  const script = (name, file, code) => {
    const path = join(folder, file);
    writeFileSync(path, code);
    const run = () => JSON.parse(execFileSync(process.execPath, ["-e", STOPWATCH, path], { env, encoding: "utf8" }));
    return { name, sample: () => run().milliseconds, output: run().output };
  };
  const contenders = [script("import and fit", "fit.mjs", FIT), script("empty process", "empty.mjs", "")];
  const figures = await interleave(contenders, repeats, PAUSE_MS);
  yield {
    label: "Generated, 200 x 100, rank 10, default options",
    adapter: contenders[0].output,
    figures,
    scores: [score(figures[0].median / figures[1].median, "x", "the time of an empty process", { atMost: 4 })],
  };
}
