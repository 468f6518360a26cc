import type { Expr } from "./expr.js";

/**
 * The products with a sparse matrix on the left, each after those that it depends on. An unrolled inner loop on a graph
 * is too deep to walk by recursion from its end, so a back end takes these first.
 */
export function sparseProductsUnder(outputs: readonly Expr[]): Expr[] {
  const [entered, left] = [new Set<Expr>(), new Set<Expr>()];
  const pending = [...outputs];
  for (let expr = pending.pop(); expr; expr = pending.pop()) {
    if (entered.has(expr)) left.add(expr);
    else pending.push(expr, ...expr.operands.filter((operand) => !entered.has(operand)));
    entered.add(expr);
  }
  return [...left].filter(({ primitive, operands }) => primitive.kind === "product" && operands[0].pattern);
}
