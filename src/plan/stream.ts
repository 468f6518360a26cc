import type { Task } from "./fuse.js";
import { type Node, sameShape } from "./graph.js";
import { type Role, traits } from "./traits.js";
import type { Target } from "./types.js";

/** Each operand of a task, the chain's last, with the way the kernel walks it. */
export function operandRoles({ kernel, operands, chainOperands, chainShape }: Task): [Node, Role][] {
  const { operands: roles, chain = "whole" } = traits[kernel.kind];
  return [
    ...operands.map((node, index): [Node, Role] => [node, roles[index]]),
    ...chainOperands.map((node): [Node, Role] => [node, node.rows === chainShape.rows ? chain : "whole"]),
  ];
}

/**
 * The tasks whose output is as large as the data, such as W H, and is only ever read row by row.
 * It is never stored: each user computes one block of it at a time.
 */
export function findStreamed(tasks: readonly Task[], roots: readonly Node[], target: Target): Map<Node, Task> {
  const neededWhole = new Set(roots);
  for (const task of tasks) {
    for (const [node, role] of operandRoles(task)) if (role === "whole") neededWhole.add(node);
  }
  const streamed = new Map<Node, Task>();
  for (const task of tasks) {
    const { output, kernel, operands, chainOperands } = task;
    if (output.rows * output.cols <= target.blockFloats || neededWhole.has(output)) continue;
    const expands = kernel.kind === "product" && 2 * operands[0].cols <= output.cols;
    const followsData =
      kernel.kind === "map" &&
      task.chain.every((term) => term.kind !== "fold") &&
      chainOperands.every((node) => !sameShape(node, output) || !node.varies || streamed.has(node));
    if (expands || followsData) streamed.set(output, task);
  }
  return streamed;
}
