import type { Shape } from "../matrix/types.js";
import { append, inOrder, type Node, sameShape } from "./graph.js";
import { multiplyAdds, traits } from "./traits.js";
import { type Access, type Chain, type Kernel, MAX_CHAIN_TERMS, type Target, type Term } from "./types.js";

/** One kernel with all that was fused into it. */
export interface Task {
  readonly output: Node;
  readonly kernel: Kernel;
  readonly operands: readonly Node[];
  readonly chain: Chain;
  readonly chainOperands: readonly Node[];
  readonly chainShape: Shape;
}

/** The nodes that become one task. `output` is a member unless it is a kernel of its own, such as a reduction. */
interface Group {
  readonly output: Node;
  readonly members: Set<Node>;
  product?: Node;
}

function isElementwise({ operation: { kind } }: Node): boolean {
  return kind === "apply" || kind === "copy" || kind === "fold" || kind === "constant";
}

function isReduction({ operation: { kind } }: Node): boolean {
  return kind === "reduceRows" || kind === "reduceColumns";
}

/** The node whose value a group's chain computes, if it has a chain. */
function chainResult({ output }: Group): Node | undefined {
  if (isReduction(output)) return output.operands[0];
  return isElementwise(output) ? output : undefined;
}

function accessOf(operand: Shape, shape: Shape): Access {
  if (sameShape(operand, shape)) return "full";
  if (operand.rows === 1) return operand.cols === 1 ? "scalar" : "row";
  return "column";
}

function buildChain(group: Group, result: Node): Pick<Task, "chain" | "chainOperands"> {
  const chain: Term[] = [];
  const chainOperands: Node[] = [];
  const lines = new Map<Node, number>();
  const emit = (term: Term): number => chain.push(term) - 1;
  const bind = (node: Node): number => chainOperands.push(node) - 1;

  const visit = (node: Node): number => {
    const { operation, operands } = node;
    // Equal constants keep their own lines, so that the code does not depend on the values of options.
    if (operation.kind === "constant") return emit(operation);
    let line = lines.get(node);
    if (line !== undefined) return line;
    if (node === group.product) line = emit({ kind: "product" });
    else if (!group.members.has(node))
      line = emit({ kind: "operand", operand: bind(node), access: accessOf(node, result) });
    else if (operation.kind === "apply") line = emit({ ...operation, terms: operands.map(visit) });
    else if (operation.kind === "fold") line = emit({ ...operation, operand: bind(operands[0]) });
    else line = visit(operands[0]);
    lines.set(node, line);
    return line;
  };
  visit(result);
  return { chain, chainOperands };
}

function toTask(group: Group): Task {
  const { output, product } = group;
  const result = chainResult(group);
  const main = product ?? output;
  const kernel = isElementwise(main) ? ({ kind: "map" } as const) : (main.operation as Kernel);
  const operands = isElementwise(main) || isReduction(main) ? [] : main.operands;
  if (result) return { output, kernel, operands, chainShape: result, ...buildChain(group, result) };
  return { output, kernel, operands, chainShape: output, chain: [], chainOperands: [] };
}

function fits(group: Group, target: Target): boolean {
  const { kernel, operands, chain, chainOperands } = toTask(group);
  const bindings = 1 + operands.length + chainOperands.length + (traits[kernel.kind].extraBindings ?? 0);
  return bindings <= target.maxBindings && chain.length <= MAX_CHAIN_TERMS;
}

function admit(group: Group, node: Node, target: Target): boolean {
  group.members.add(node);
  if (fits(group, target)) return true;
  group.members.delete(node);
  return false;
}

/** Puts each run of elementwise nodes inside the kernel that produces or consumes it. Returns the tasks in order. */
export function fuse(roots: readonly Node[], target: Target): Task[] {
  const nodes = inOrder(roots);
  const users = new Map<Node, Node[]>();
  for (const node of nodes) for (const operand of node.operands) append(users, operand, node);
  const groupOf = new Map<Node, Group>();

  /** The one chain that uses `node`, if nothing else does. */
  const soleUser = (node: Node): Group | undefined => {
    const [group, ...others] = new Set(users.get(node)?.map((user) => groupOf.get(user)));
    const result = group && chainResult(group);
    if (!result || others.length > 0 || roots.includes(node) || !sameShape(node, result)) return undefined;
    // What does not vary is hoisted, unless storing it would cost as much as the data.
    const isLarge = node.rows * node.cols > target.blockFloats && isElementwise(node);
    return node.varies === group.output.varies || isLarge ? group : undefined;
  };

  for (const node of nodes.toReversed()) {
    const { kind } = node.operation;
    const onlyInChains = users.get(node)?.every((user) => isElementwise(user) || isReduction(user));
    if (kind === "input" || (kind === "constant" && onlyInChains)) continue;
    const host = isElementwise(node) && kind !== "constant" ? soleUser(node) : undefined;
    if (host && admit(host, node, target)) {
      groupOf.set(node, host);
    } else {
      groupOf.set(node, { output: node, members: new Set(isElementwise(node) ? [node] : []) });
    }
  }

  const cost = (node: Node): number => multiplyAdds(node.operation as Kernel, node, node.operands);
  const products = nodes.filter(({ operation: { kind } }) => kind === "product" || kind === "sparseProduct");
  for (const product of products.sort((first, second) => cost(second) - cost(first))) {
    const host = soleUser(product);
    if (!host || host.product || !isElementwise(host.output)) continue;
    const feedsItself = users.get(product)?.some((user) => !host.members.has(user));
    if (feedsItself || !fits({ ...host, product }, target)) continue;
    host.product = product;
    groupOf.set(product, host);
  }

  return nodes.flatMap((node) => {
    const group = groupOf.get(node);
    return group?.output === node ? [toTask(group)] : [];
  });
}
