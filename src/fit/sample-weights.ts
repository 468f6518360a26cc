import { FLOOR } from "../algorithms/algebra.js";
import { constant, type Expr, select } from "../expression/expr.js";
import { describeValue, InputError } from "../matrix/errors.js";
import type { Call } from "./definition.js";
import type { Problem } from "./model.js";
import { invalidOption, type Option } from "./option.js";

type SampleWeights = "ncw" | Float64Array;

export const sampleWeightsOption: Option<"ncw" | ArrayLike<number>, SampleWeights | undefined> = {
  info: {
    kind: "weights",
    choices: ["ncw"],
    about:
      "A positive weight for each sample's error; or `ncw`, the normalised-cut weights, which are meant for classes of unequal size.",
  },
  parse(given, name) {
    if (given === undefined || given === "ncw") return given as "ncw" | undefined;
    if (!Array.isArray(given) && !ArrayBuffer.isView(given)) {
      throw invalidOption(name, `must be "ncw" or an array of numbers, but it is ${describeValue(given)}`);
    }
    return Float64Array.from(given, (weight, row) => {
      if (typeof weight === "number" && weight > 0 && Number.isFinite(weight)) return weight;
      throw invalidOption(
        `${name}[${row}]`,
        `must be a positive number, but it is ${describeValue(weight)}; drop a sample that should not count`,
      );
    });
  },
};

export function checkSampleWeights(weights: SampleWeights | undefined, { name, X }: Call): void {
  if (typeof weights !== "object" || weights.length === X.rows) return;
  throw new InputError(
    "wrong-shape",
    `${name}: sampleWeights has ${weights.length} entries and X has ${X.rows} rows; give one for each row.`,
  );
}

/** As a column. A sample's normalised-cut weight is 1 over the sum of its inner products with all samples. */
export async function uploadSampleWeights({ engine, X, units }: Problem, weights: SampleWeights): Promise<Expr> {
  if (weights !== "ncw") return engine.upload({ rows: X.rows, cols: 1, data: weights });
  const degrees = X.dot(X.columnSums().T);
  // An empty row has no error to weigh, and a vast weight would only round the others away.
  return engine.compute(select(degrees.less(FLOOR), 1, constant(1 / units.X ** 2).div(degrees.max(FLOOR))));
}
