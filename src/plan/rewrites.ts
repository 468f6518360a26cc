import { append, createNode, inOrder, type Node } from "./graph.js";
import { padded } from "./layout.js";
import type { Target } from "./types.js";

/** Changes the graph under `roots` in place, and keeps every value as it was. */
type Rewrite = (roots: readonly Node[], target: Target) => void;

/** Past this width a product is bound by arithmetic, and a shared pass saves nothing more. */
const MAX_SHARED_COLUMNS = 256;

function isPassOverData({ operation: { kind }, operands }: Node): boolean {
  if (kind !== "product" && kind !== "crossProduct" && kind !== "sparseProduct") return false;
  const [data, factor] = operands;
  const worthSharing = kind === "sparseProduct" || data.cols > 2 * factor.cols;
  return data.operation.kind === "input" && !data.varies && factor.varies && worthSharing;
}

function joinColumns(nodes: readonly Node[]): Node {
  if (nodes.length === 1) return nodes[0];
  const middle = nodes.length >> 1;
  const halves = [joinColumns(nodes.slice(0, middle)), joinColumns(nodes.slice(middle))];
  return createNode(
    { kind: "columns", first: 0 },
    { rows: halves[0].rows, cols: halves[0].cols + halves[1].cols },
    halves,
  );
}

function shareOnePass(products: readonly Node[]): void {
  const [{ operation, operands, rows }] = products;
  const factors = joinColumns(products.map((product) => product.operands[1]));
  const shared = createNode(operation, { rows, cols: factors.cols }, [operands[0], factors]);
  let first = 0;
  for (const product of products) {
    product.operation = { kind: "columns", first };
    product.operands = [shared, shared];
    first += product.cols;
  }
}

/** X A and X B become X [A B] when neither needs the other, as with restarts that run side by side. */
const sharePasses: Rewrite = (roots) => {
  const passesBefore = new Map<Node, number>();
  const independent = new Map<string, Node[]>();
  for (const node of inOrder(roots)) {
    const depth = Math.max(0, ...node.operands.map((operand) => passesBefore.get(operand) ?? 0));
    const isPass = isPassOverData(node);
    passesBefore.set(node, depth + Number(isPass));
    if (isPass) append(independent, `${node.operation.kind} ${node.operands[0].id} ${depth}`, node);
  }
  for (const products of independent.values()) {
    const perPass = Math.floor(MAX_SHARED_COLUMNS / Math.max(...products.map(({ cols }) => cols)));
    for (let first = 0; perPass > 1 && first + 1 < products.length; first += perPass) {
      shareOnePass(products.slice(first, first + perPass));
    }
  }
};

/** A long sum becomes partial sums that run side by side, and a second pass that adds them in a fixed order. */
const splitSums: Rewrite = (roots, target) => {
  for (const node of inOrder(roots)) {
    const { operation, operands } = node;
    if (operation.kind !== "crossProduct" && operation.kind !== "reduceColumns") continue;
    const slices = target.slices(operands[0].rows, node);
    if (slices === 1) continue;
    const partialSums = { rows: node.rows, cols: slices * padded(node.cols) };
    node.operands = [createNode({ ...operation, slices }, partialSums, operands)];
    node.operation = { kind: "fold", fold: operation.kind === "reduceColumns" ? operation.fold : "add", slices };
  }
};

/** In the order in which they apply. */
export const rewrites: Readonly<Record<string, Rewrite>> = { sharePasses, splitSums };
