import { neighbourGraph } from "../../src/algorithms/graph.ts";
import { Engine } from "../../src/backends/engine.ts";
import { openWasm } from "../../src/backends/wasm/index.ts";
import { openScikitLearn } from "../contenders/scikit-learn.js";
import { loadDataSet } from "../suite/data-sets.js";
import { speedUp } from "../suite/rows.js";
import { interleave, timed } from "../suite/timing.js";

const NEIGHBOURS = 10;
/** Float32 may swap two neighbours whose squared distances are this close, as a share of them. */
const TOLERANCE = 1e-4;

async function buildGraph(X) {
  const engine = new Engine(await openWasm());
  try {
    const graph = await neighbourGraph(engine, engine.upload(X), { neighbours: NEIGHBOURS, weighting: "binary" });
    return { graph, adapter: engine.session.adapter };
  } finally {
    engine.close();
  }
}

function shortestDistances({ cols, data }, row, others) {
  const distances = Float64Array.from(others, (other) => {
    let sum = 0;
    for (let col = 0; col < cols; col++) sum += (data[row * cols + col] - data[other * cols + col]) ** 2;
    return sum;
  });
  return distances.sort().subarray(0, NEIGHBOURS);
}

/** Compares distances, since ties may go either way. Our graph is symmetric, so a row has further links too. */
function expectSameNeighbours(X, { indptr, indices }, picks) {
  for (let row = 0; row < X.rows; row++) {
    const ours = shortestDistances(X, row, indices.subarray(indptr[row], indptr[row + 1]));
    const theirs = shortestDistances(X, row, picks.subarray(row * NEIGHBOURS, (row + 1) * NEIGHBOURS));
    if (theirs.every((distance, at) => Math.abs(ours[at] - distance) <= TOLERANCE * distance)) continue;
    throw new Error(`partwise and scikit-learn disagree on the neighbours of row ${row}.`);
  }
}

export async function* graph(context) {
  const { X, label } = await loadDataSet("USPS", context);
  const peer = await openScikitLearn({ X }, context.facts);
  try {
    const { graph, adapter } = await buildGraph(X);
    expectSameNeighbours(X, graph, (await peer.neighbours(NEIGHBOURS)).picks);
    const contenders = [
      { name: "partwise", sample: async () => (await timed(() => buildGraph(X))).milliseconds },
      { name: peer.name, sample: async () => (await peer.neighbours(NEIGHBOURS)).milliseconds },
    ];
    const figures = await interleave(contenders, context.repeats);
    const note = "Our time includes the upload and making the graph symmetric.";
    yield { label, adapter, figures, scores: [speedUp(figures[0], [figures[1]], 1)], note };
  } finally {
    peer.close();
  }
}
