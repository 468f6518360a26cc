import type { Data } from "../algorithms/squared-error.js";
import type { Engine } from "../backends/engine.js";
import type { Expr } from "../expression/expr.js";
import { type Range, rowLengths, unitNear } from "../matrix/survey.js";
import type { DenseMatrix, Matrix } from "../matrix/types.js";
import type { GivenFactors } from "./common-options.js";
import type { Problem, Units } from "./model.js";
import type { Warning } from "./result.js";

/** Which factor takes up the scale of X. It is W alone where the method fixes the size of H. */
export type ScaleOn = "both" | "W";

export interface Request {
  readonly X: Matrix;
  readonly range: Range;
  readonly rank: number;
  readonly unitRows: boolean;
  readonly scaleOn: ScaleOn;
  readonly given?: GivenFactors<DenseMatrix>;
  readonly warnings: Warning[];
}

/** A problem, with the way back to the caller's numbers. */
export interface ScaledProblem extends Problem {
  /** Set if rows were scaled to length 1. */
  readonly unscaled?: {
    readonly data: Data;
    /** A column that takes X to `data.X`. */
    readonly weights: Expr;
    /** The length of each row of the caller's X. */
    readonly lengths: Float64Array;
  };
}

/** Puts X on the back end, scaled near 1 so that float32 can square it. */
export async function uploadProblem(engine: Engine, request: Request): Promise<ScaledProblem> {
  const { X: host, range, rank, given, warnings } = request;
  const size = unitNear(Math.max(range.max, -range.min));
  const weights = request.unitRows ? rowLengths(host, size) : undefined;
  const lengths = weights?.map((weight) => weight * size);
  const perRow = lengths?.map((length) => (length > 0 ? 1 / length : 0));
  const scale = perRow ?? 1 / size;
  const unit = perRow ? 1 : size;
  const unitOfH = request.scaleOn === "W" ? 1 : Math.sqrt(unit);
  const units: Units = { X: unit, W: unit / unitOfH, H: unitOfH };

  const X = engine.upload(host, scale);
  const totals = await engine.read([X.sum(), X.square().sum()]);
  const [sum, squaredNorm] = totals.map(({ data }) => data[0]);
  return {
    engine,
    X,
    host,
    scale,
    squaredNorm,
    rank,
    units,
    mean: sum / (X.rows * X.cols),
    given: given && { W: engine.upload(given.W, perRow ?? 1 / units.W), H: engine.upload(given.H, 1 / units.H) },
    warn: (warning) => warnings.push(warning),
    unscaled: weights && lengths && unscaledView(engine, X, host, size, weights, lengths),
  };
}

function unscaledView(
  engine: Engine,
  X: Expr,
  host: Matrix,
  size: number,
  data: Float64Array,
  lengths: Float64Array,
): ScaledProblem["unscaled"] {
  const weights = engine.upload({ rows: host.rows, cols: 1, data });
  const squaredNorm = data.reduce((sum, weight) => sum + weight * weight, 0);
  return { data: { X: X.mul(weights), host, scale: 1 / size, squaredNorm }, weights, lengths };
}
