import { accuracy, explain, onmfTv } from "partwise";
import { phantom } from "../../test/support/phantom.js";
import { score } from "../suite/rows.js";
import { figure, fitWithPace } from "../suite/timing.js";

const BANDS = 100;
const CLUSTERS = 5;
const SIDES = [256, 512];
const ITERATIONS = 50;
const MEGABYTE = 1e6;

async function segment(side, repeats) {
  const grid = { width: side, height: side };
  const { X, truth } = phantom(grid, BANDS, CLUSTERS, 1);
  const options = { grid, clusters: CLUSTERS, backend: "wasm", maxIterations: ITERATIONS };
  const fits = [];
  for (let repeat = 0; repeat < repeats; repeat++) fits.push(await fitWithPace(onmfTv, X, options));
  const { peakBytes } = await explain(onmfTv, X, options);
  const name = `${side} x ${side}`;
  return {
    adapter: fits[0].adapter,
    call: figure(
      `a call of ${ITERATIONS} iterations, ${name}`,
      fits.map((fit) => fit.milliseconds),
    ),
    iteration: figure(
      `an iteration, ${name}`,
      fits.map((fit) => fit.iterationMs),
    ),
    memory: figure(`peakBytes, ${name}`, [peakBytes / MEGABYTE], "MB"),
    correct: accuracy(truth, fits[0].labels),
    dataMegabytes: X.data.byteLength / MEGABYTE,
  };
}

export async function* segmentation({ repeats }) {
  const [small, large] = [await segment(SIDES[0], repeats), await segment(SIDES[1], repeats)];
  yield {
    label: `onmf-tv on a generated noisy image of ${BANDS} bands, ${CLUSTERS} segments`,
    adapter: large.adapter,
    figures: ["call", "iteration", "memory"].flatMap((name) => [small[name], large[name]]),
    scores: [
      score(large.memory.median / small.memory.median, "x", "the memory at four times the pixels", { atMost: 4.4 }),
      score(large.iteration.median / small.iteration.median, "x", "the time at four times the pixels"),
      score(100 * large.correct, "%", "of the pixels in the right segment"),
    ],
    note: `At the larger size the data is ${Math.round(large.dataMegabytes)} MB.`,
  };
}
