// The entry of the bundle that runs in Node.
import { graph } from "../cases/graph.js";
import { denseIteration, sparseIteration } from "../cases/node-iteration.js";
import { denseFit, sparseFit } from "../cases/whole-fit.js";
import { collectRows } from "../suite/rows.js";

const cases = {
  "iteration-dense": denseIteration,
  "iteration-sparse": sparseIteration,
  "fit-dense": denseFit,
  "fit-sparse": sparseFit,
  graph,
};

export const runCase = (id, context) => collectRows(cases[id], context);
