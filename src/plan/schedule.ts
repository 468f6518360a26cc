import { BackendError, invariant } from "../matrix/errors.js";
import type { Shape } from "../matrix/types.js";
import { TemporaryPool } from "./buffers.js";
import type { Task } from "./fuse.js";
import type { Node } from "./graph.js";
import { blockRows, FLOAT_BYTES, panelRows } from "./layout.js";
import { findStreamed, operandRoles } from "./stream.js";
import { multiplyAdds, type Role, traits } from "./traits.js";
import type { Extent, Plan, Slot, Step, Target, View } from "./types.js";

/** Moving one value costs about as much as this many multiply-adds. */
const WORK_PER_VALUE = 4;

interface Block {
  readonly first: number;
  readonly rows: number;
}
type Blocks = Readonly<Record<Exclude<Role, "whole">, Block>>;

/** Orders the tasks, hoists those that do not vary, cuts large ones into blocks and gives every value a slot. */
export function schedule(tasks: readonly Task[], roots: readonly Node[], target: Target): Plan {
  return new Scheduler(tasks, roots, target).plan();
}

function cut(total: number, height: number): Block[] {
  const count = Math.max(1, Math.ceil(total / height));
  if (count === 1) return [{ first: 0, rows: total }];
  return Array.from({ length: count }, (_, index) => ({
    first: index * height,
    rows: Math.min(height, total - index * height),
  }));
}

function workOf({ kernel }: Task, output: Shape, operands: readonly Shape[], chainOperands: readonly Shape[]): number {
  const values = [output, ...operands, ...chainOperands].reduce((sum, { rows, cols }) => sum + rows * cols, 0);
  return multiplyAdds(kernel, output, operands) + WORK_PER_VALUE * values;
}

function scannedRows(task: Task): number {
  if (traits[task.kernel.kind].chain === "scan") return task.chainShape.rows;
  return operandRoles(task).find(([, role]) => role === "scan")?.[0].rows ?? 0;
}

class Scheduler {
  readonly #tasks: readonly Task[];
  readonly #target: Target;
  readonly #streamed: Map<Node, Task>;
  readonly #pool: TemporaryPool;
  readonly #slots = new Map<Node, Slot>();

  constructor(tasks: readonly Task[], roots: readonly Node[], target: Target) {
    this.#target = target;
    this.#streamed = findStreamed(tasks, roots, target);
    this.#tasks = tasks.filter(({ output }) => !this.#streamed.has(output));
    this.#pool = new TemporaryPool(target.maxBufferFloats);
    for (const [index, root] of roots.entries()) this.#slots.set(root, { kind: "result", index });
  }

  plan(): Plan {
    const hoisted = this.#tasks.filter(({ output }) => !output.varies);
    const repeated = this.#tasks.filter(({ output }) => output.varies);
    const lastReader = new Map<Node, Task>();
    for (const task of [...hoisted, ...repeated]) for (const node of this.#reads(task)) lastReader.set(node, task);

    const emit = (task: Task): Step[] => {
      const outlivesRun = (node: Node): boolean => !node.varies && lastReader.get(node)?.output.varies === true;
      const { output } = task;
      if (!this.#slots.has(output)) {
        const extent = this.#extent(output);
        this.#slots.set(output, outlivesRun(output) ? this.#pool.reserve(extent) : this.#pool.take(extent));
      }
      const steps = this.#steps(task);
      for (const node of new Set(this.#reads(task))) {
        if (lastReader.get(node) === task && !outlivesRun(node)) this.#pool.release(this.#slot(node));
      }
      return steps;
    };
    return { setup: hoisted.flatMap(emit), steps: repeated.flatMap(emit), temporaries: this.#pool.extents };
  }

  /** The stored nodes that a task reads, itself or through what it streams. */
  #reads(task: Task): Node[] {
    const reads: Node[] = [];
    for (const [node] of operandRoles(task)) {
      const feeder = this.#streamed.get(node);
      if (feeder) reads.push(...this.#reads(feeder));
      else reads.push(node);
    }
    return reads;
  }

  /** The streamed tasks behind the operands with this role, each after its own. */
  #feeders(task: Task, role: Role): Task[] {
    const feeders = operandRoles(task).flatMap(([node, each]) => {
      const feeder = each === role ? this.#streamed.get(node) : undefined;
      return feeder ? [...this.#feeders(feeder, "rows"), feeder] : [];
    });
    return [...new Set(feeders)];
  }

  /** The tallest block in which the operands with this role can be fed. */
  #blockHeight(task: Task, role: Role): number {
    const heights = operandRoles(task).map(([node, each]) => {
      if (each !== role) return Number.POSITIVE_INFINITY;
      const feeder = this.#streamed.get(node);
      if (!feeder) return this.#panelRows(node);
      const height = blockRows(this.#target.blockFloats, this.#target.stride(node.cols));
      return Math.min(height, this.#blockHeight(feeder, "rows"));
    });
    return Math.min(...heights);
  }

  #cutIntoBlocks(task: Task): Record<keyof Blocks, Block[]> {
    const { output, operands, chainOperands } = task;
    const { splitsOutput } = traits[task.kernel.kind];
    const scanned = scannedRows(task);
    let rowHeight = splitsOutput ? Math.min(this.#blockHeight(task, "rows"), this.#panelRows(output)) : output.rows;
    let scanHeight = this.#blockHeight(task, "scan");

    const work = workOf(task, output, operands, chainOperands);
    const { maxStepWork } = this.#target;
    if (work > maxStepWork && scanned > 0) scanHeight = Math.min(scanHeight, blockRows(maxStepWork, work / scanned));
    else if (work > maxStepWork && splitsOutput)
      rowHeight = Math.min(rowHeight, blockRows(maxStepWork, work / output.rows));
    return { rows: cut(output.rows, rowHeight), scan: cut(scanned, scanHeight) };
  }

  /** The usual case, which is worth planning quickly: a fit of small data plans for as long as it computes. */
  #inOneStep(task: Task): Step | undefined {
    const isAtHand = (node: Node): boolean => !this.#streamed.has(node) && this.#panelRows(node) >= node.rows;
    if (!isAtHand(task.output) || !task.operands.every(isAtHand) || !task.chainOperands.every(isAtHand))
      return undefined;
    const step = this.#step(task, {
      rows: { first: 0, rows: task.output.rows },
      scan: { first: 0, rows: scannedRows(task) },
    });
    return step.work <= this.#target.maxStepWork ? step : undefined;
  }

  #steps(task: Task): Step[] {
    const whole = this.#inOneStep(task);
    if (whole) return [whole];
    const blocks = this.#cutIntoBlocks(task);
    const feeders = { rows: this.#feeders(task, "rows"), scan: this.#feeders(task, "scan") };
    const scratch = new Map<Node, Slot>();
    for (const role of ["rows", "scan"] as const) {
      for (const { output } of feeders[role]) {
        invariant(!scratch.has(output), "a streamed matrix has one role in a task");
        scratch.set(output, this.#pool.take({ ...this.#extent(output), rows: blocks[role][0].rows }));
      }
    }
    const feed = (role: keyof Blocks, block: Block): Step[] =>
      feeders[role].map((feeder) => this.#step(feeder, { rows: block, scan: { first: 0, rows: 0 } }, scratch));
    const steps = blocks.rows.flatMap((rows) => [
      ...feed("rows", rows),
      ...blocks.scan.flatMap((scan) => [...feed("scan", scan), this.#step(task, { rows, scan }, scratch)]),
    ]);
    for (const slot of scratch.values()) this.#pool.release(slot);
    return steps;
  }

  #step(task: Task, blocks: Blocks, scratch?: ReadonlyMap<Node, Slot>): Step {
    const { kernel, chain, chainShape } = task;
    const view = (node: Node, role: Role): View => {
      const { first, rows } = role === "whole" ? { first: 0, rows: node.rows } : blocks[role];
      const { stride } = this.#extent(node);
      if (rows * stride > this.#target.maxBufferFloats) throw this.#tooLarge(node);
      const block = scratch?.get(node);
      return { slot: block ?? this.#slot(node), firstRow: block ? 0 : first, rows, cols: node.cols, stride };
    };
    const output = view(task.output, "rows");
    const views = operandRoles(task).map(([node, role]) => view(node, role));
    const operands = views.slice(0, task.operands.length);
    const chainOperands = views.slice(task.operands.length);
    const chainRows = blocks[traits[kernel.kind].chain === "scan" ? "scan" : "rows"].rows;
    return {
      kernel,
      output,
      operands,
      chain,
      chainOperands,
      chainShape: { rows: chainRows, cols: chainShape.cols },
      firstRow: blocks.rows.first,
      firstScanned: blocks.scan.first,
      work: workOf(task, output, operands, chainOperands),
    };
  }

  #slot(node: Node): Slot {
    const slot = node.operation.kind === "input" ? node.operation.slot : this.#slots.get(node);
    invariant(slot, "a value is computed before it is read");
    return slot;
  }

  #extent({ rows, cols }: Shape): Extent {
    return { rows, stride: this.#target.stride(cols) };
  }

  #panelRows(node: Node): number {
    return panelRows(this.#extent(node), this.#target.maxBufferFloats);
  }

  #tooLarge({ rows, cols }: Shape): BackendError {
    const megabytes = (count: number): string => `${Math.ceil((count * FLOAT_BYTES) / 2 ** 20)} MiB`;
    return new BackendError(
      "too-large",
      `A ${rows} x ${cols} matrix (${megabytes(rows * cols)}) is needed in one piece, and this device's limit is ` +
        `${megabytes(this.#target.maxBufferFloats)}; lower the rank, use less data, or pass backend: "wasm".`,
    );
  }
}
