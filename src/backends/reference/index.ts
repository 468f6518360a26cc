import { sparseProductsUnder } from "../../expression/order.js";
import type { Source } from "../../expression/source.js";
import { allocateCsr, copyCsrInto, type RowScale, scaleOfRow, storedCount } from "../../matrix/csr.js";
import { denseFrom } from "../../matrix/dense.js";
import { invariant } from "../../matrix/errors.js";
import { isSparse, type Matrix } from "../../matrix/types.js";
import { pauseIfDue } from "../pause.js";
import type { Session } from "../session.js";
import { Evaluation } from "./evaluation.js";

function scaledCopy(matrix: Matrix, scale: RowScale): Matrix {
  const { rows, cols, data } = matrix;
  if (!isSparse(matrix)) return denseFrom(rows, cols, (row, col) => data[row * cols + col] * scaleOfRow(scale, row));
  const copy = allocateCsr(rows, cols, storedCount(matrix));
  copyCsrInto(copy, matrix, scale);
  return copy;
}

export function openReference(): Session {
  const values = new Map<Source, Matrix>();
  const lookUp = (source: Source): Matrix => {
    const value = values.get(source);
    invariant(value, "a source is read between its upload and its release");
    return value;
  };
  return {
    backend: "reference",
    adapter: "JavaScript, float64",
    epsilon: Number.EPSILON,
    upload: (source, matrix, scale) => values.set(source, scaledCopy(matrix, scale)),
    compile: async (outputs, targets) => ({
      async run(times, checkpoint) {
        const early = sparseProductsUnder(outputs);
        for (let turn = 0; turn < times; turn++) {
          const evaluation = new Evaluation(lookUp);
          for (const product of early) evaluation.stored(product);
          const results = outputs.map((output) => evaluation.stored(output));
          for (const [index, target] of targets.entries()) values.set(target, results[index]);
          await pauseIfDue();
          checkpoint();
        }
      },
      summarise: () => undefined,
      release() {},
    }),
    read: async (sources) =>
      sources.map(lookUp).map(({ rows, cols, data }) => ({ rows, cols, data: new Float64Array(data) })),
    release: (source) => values.delete(source),
    close: () => values.clear(),
  };
}
