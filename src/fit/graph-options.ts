import { type Graph, neighbourGraph, uploadGraph } from "../algorithms/graph.js";
import { csrEntry, csrFromDense } from "../matrix/csr.js";
import { InputError } from "../matrix/errors.js";
import { finiteRange, refuseNegative } from "../matrix/survey.js";
import { type Csr, isSparse, type Matrix } from "../matrix/types.js";
import type { Problem } from "./model.js";
import { choice, integer, invalidOption, matrix, number, type ParsedOptions } from "./option.js";

/** Weights that were made symmetric in float32 still pass. */
const SYMMETRY_TOLERANCE = 1e-6;

export const graphOptions = {
  graph: matrix({
    about: "Your own n x n graph of the samples: symmetric, nonnegative, dense or CSR. Without it, one is built.",
  }),
  neighbours: integer({ min: 1, default: 5, about: "How many nearest samples each sample is linked to." }),
  weighting: choice(["binary", "heat", "cosine"], {
    default: "binary",
    about: "The weight of a link: 1, exp(−distance² / (2 sigma²)), or the cosine of the two rows.",
  }),
  sigma: number({
    min: Number.MIN_VALUE,
    about:
      "The width of the heat weighting, measured after `unitRows`. Without it, 2 sigma² is the mean squared distance of the links.",
  }),
};

type GraphOptions = ParsedOptions<typeof graphOptions>;

function asCsr(graph: Matrix): Csr {
  return isSparse(graph) ? graph : csrFromDense(graph);
}

function checkGraph(graph: Matrix, samples: number, name: string): void {
  if (graph.rows !== samples || graph.cols !== samples) {
    throw new InputError(
      "wrong-shape",
      `${name} must be ${samples} x ${samples}, with a row and a column for each row of X, but it is ${graph.rows} x ${graph.cols}.`,
    );
  }
  const range = finiteRange(graph, name);
  refuseNegative(graph, range, name, "pass similarities, not a Laplacian, and clip them at 0");
  const weights = asCsr(graph);
  for (let row = 0; row < samples; row++) {
    for (let at = weights.indptr[row]; at < weights.indptr[row + 1]; at++) {
      const col = weights.indices[at];
      const mirrored = csrEntry(weights, col, row);
      if (Math.abs(weights.data[at] - mirrored) <= SYMMETRY_TOLERANCE * range.max) continue;
      throw new InputError(
        "asymmetric-graph",
        `${name} must be symmetric, but row ${row}, column ${col} is ${weights.data[at]} and row ${col}, column ${row} is ${mirrored}; ` +
          "give both the larger of the two.",
      );
    }
  }
}

export function checkGraphOptions({ graph, weighting, sigma }: GraphOptions, X: Matrix, call: string): void {
  if (sigma !== undefined && weighting !== "heat") {
    throw invalidOption(
      `${call}: sigma`,
      `does nothing with weighting "${weighting}"; pass weighting: "heat", or leave it out`,
    );
  }
  if (graph) checkGraph(graph, X.rows, `${call}: graph`);
}

/** The caller's graph of the samples, or one built from X. */
export async function sampleGraph({ engine, X, units, warn }: Problem, options: GraphOptions): Promise<Graph> {
  if (options.graph) return uploadGraph(engine, asCsr(options.graph));
  const neighbours = Math.min(options.neighbours, X.rows - 1);
  if (neighbours < options.neighbours) {
    warn({
      code: "fewer-neighbours",
      message: `X has ${X.rows} rows, so each has ${neighbours} neighbours and not ${options.neighbours}.`,
    });
  }
  const sigma = options.sigma && options.sigma / units.X;
  return uploadGraph(engine, await neighbourGraph(engine, X, { neighbours, weighting: options.weighting, sigma }));
}
