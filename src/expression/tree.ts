import { Expr } from "./expr.js";

/** Expressions in any nesting of lists and records, such as the factors of each layer of each view. */
export type Tree = Expr | readonly Tree[] | { readonly [name: string]: Tree };

/** The same nesting with something else at the leaves. */
export type TreeOf<Shape, Leaf> = Tree extends Shape
  ? unknown
  : Shape extends Expr
    ? Leaf
    : { -readonly [Key in keyof Shape]: TreeOf<Shape[Key], Leaf> };

/** The leaves of `tree`, in the order of the keys of `like`. */
export function leaves(tree: Tree, like: Tree = tree): Expr[] {
  if (tree instanceof Expr) return [tree];
  const branches = tree as Readonly<Record<string, Tree>>;
  return Object.entries(like).flatMap(([key, branch]: [string, Tree]) => leaves(branches[key], branch));
}

/** Puts `values` where `leaves(tree)` found the expressions. */
export function withLeaves(tree: Tree, values: readonly unknown[]): unknown {
  let next = 0;
  const rebuild = (branch: Tree): unknown => {
    if (branch instanceof Expr) return values[next++];
    if (Array.isArray(branch)) return branch.map(rebuild);
    return Object.fromEntries(Object.entries(branch).map(([key, child]) => [key, rebuild(child)]));
  };
  return rebuild(tree);
}
