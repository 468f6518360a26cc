import type { Elementwise, Fold } from "../expression/elementwise.js";
import type { Shape } from "../matrix/types.js";
import type { Kernel, KernelName, Slot } from "./types.js";

export type Operation =
  | Kernel<Exclude<KernelName, "map">>
  | { readonly kind: "input"; readonly slot: Slot }
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "apply"; readonly fn: Elementwise }
  | { readonly kind: "copy" }
  /** Combines the slices of a split sum. */
  | { readonly kind: "fold"; readonly fold: Fold; readonly slices: number };

/** A value as it lies in memory. Passes rewrite a node in place, so that its users need not change. */
export interface Node extends Shape {
  readonly id: number;
  readonly varies: boolean;
  operation: Operation;
  operands: readonly Node[];
}

let nodesMade = 0;

export function createNode(
  operation: Operation,
  { rows, cols }: Shape,
  operands: readonly Node[],
  varies = operands.some((operand) => operand.varies),
): Node {
  return { id: nodesMade++, rows, cols, varies, operation, operands };
}

/** Every node under `roots`, each after its operands. */
export function inOrder(roots: readonly Node[]): Node[] {
  const seen = new Set<Node>();
  const visit = (node: Node): void => {
    if (seen.has(node)) return;
    node.operands.forEach(visit);
    seen.add(node);
  };
  roots.forEach(visit);
  return [...seen];
}

export function sameShape(first: Shape, second: Shape): boolean {
  return first.rows === second.rows && first.cols === second.cols;
}

export function append<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}
