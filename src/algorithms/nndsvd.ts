// NNDSVD (Boutsidis and Gallopoulos, 2008): each singular pair gives the larger of its two nonnegative parts.
import type { Engine } from "../backends/engine.js";
import { type Expr, select } from "../expression/expr.js";
import { denseFrom } from "../matrix/dense.js";
import { columnNorms, type Factors, FLOOR, negativePart, nonnegative } from "./algebra.js";
import type { Sketch } from "./svd.js";

/** Entries below this count as zero. */
const CUT = 1e-6;

/** `fill` replaces the zeros. */
export function nndsvd(engine: Engine, { U, SV }: Sketch, rank: number, fill: number): Factors {
  const pair = [U.columns(0, rank), SV.columns(0, rank)];
  const weightOf = (part: (Z: Expr) => Expr): Expr => columnNorms(part(pair[0])).mul(columnNorms(part(pair[1])));
  const positiveWins = weightOf(negativePart).less(weightOf(nonnegative));
  const isFirst = engine.upload(denseFrom(1, rank, (_, col) => Number(col === 0)));
  const [u, v] = pair.map((Z) => select(isFirst, Z.abs(), nonnegative(Z.mul(select(positiveWins, 1, -1)))));
  const length = columnNorms(u).mul(columnNorms(v)).sqrt();
  const [W, Ht] = [u, v].map((Z) => {
    const scaled = Z.mul(length.div(columnNorms(Z).max(FLOOR)));
    return select(scaled.less(CUT), fill, scaled);
  });
  return { W, H: Ht.T };
}
