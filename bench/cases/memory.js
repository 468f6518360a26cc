import { execFileSync } from "node:child_process";
import { GROWING } from "../suite/data-sets.js";
import { formatNumber } from "../suite/format.js";
import { growth, score } from "../suite/rows.js";
import { figure } from "../suite/timing.js";

const DATA_COPIES = 2.5;
/** The goal allows "a few" copies of the factors. */
const FACTOR_COPIES = 4;
const MEGABYTE = 1e6;

function probe(request, { memoryProbe, repeats }) {
  const runs = Array.from({ length: repeats }, () =>
    JSON.parse(execFileSync(process.execPath, [memoryProbe, JSON.stringify(request)], { encoding: "utf8" })),
  );
  const megabytes = (name, field) =>
    figure(
      `${name}, ${request.rows.toLocaleString("en")} rows`,
      runs.map((run) => run[field] / MEGABYTE),
      "MB",
    );
  return {
    ...runs[0],
    measured: megabytes("process", "processBytes"),
    planned: megabytes("peakBytes", "plannedBytes"),
  };
}

export async function* memory(context) {
  for (const [kind, { rows, rank }] of Object.entries(GROWING)) {
    for (const solver of ["hals", "multiplicative"]) {
      const [small, large] = [rows, 10 * rows].map((height) => probe({ kind, rows: height, solver }, context));
      const [data, factors] = [large.dataBytes / MEGABYTE, large.factorBytes / MEGABYTE];
      const allowance = DATA_COPIES * data + FACTOR_COPIES * factors;
      const meaning = `of ${DATA_COPIES} times the data plus ${FACTOR_COPIES} times the factors`;
      yield {
        label: `Generated ${kind} data up to ${large.shape}, rank ${rank}, ${solver}`,
        adapter: large.adapter,
        figures: [small.measured, small.planned, large.measured, large.planned],
        scores: [
          score((100 * large.measured.median) / allowance, "%", meaning, { atMost: 100 }),
          growth(small.measured, large.measured, "memory"),
        ],
        note:
          `At the larger size the data is ${formatNumber(data)} MB and the factors are ${formatNumber(factors)} MB. ` +
          "The process figure includes threads and compiled code.",
      };
    }
  }
}
