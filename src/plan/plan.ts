import type { Expr } from "../expression/expr.js";
import { fuse } from "./fuse.js";
import { createNode, type Node } from "./graph.js";
import { lower } from "./lower.js";
import { rewrites } from "./rewrites.js";
import { schedule } from "./schedule.js";
import type { Plan, Target } from "./types.js";

/** Plans the steps that write `outputs[i]`, stored tall, to result slot i on every run. */
export function plan(outputs: readonly Expr[], target: Target): Plan {
  const roots = ownedRoots(lower(outputs));
  for (const rewrite of Object.values(rewrites)) rewrite(roots, target);
  return schedule(fuse(roots, target), roots, target);
}

/** Each result needs a step of its own that writes it, even if it repeats an input or another result. */
function ownedRoots(nodes: readonly Node[]): Node[] {
  const anyVaries = nodes.some((node) => node.varies);
  return nodes.map((node, index) => {
    const { kind } = node.operation;
    const isWritten = kind !== "input" && kind !== "constant" && node.varies === anyVaries;
    return isWritten && nodes.indexOf(node) === index ? node : createNode({ kind: "copy" }, node, [node], anyVaries);
  });
}
