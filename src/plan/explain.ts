import type { Source } from "../expression/source.js";
import { floats } from "./buffers.js";
import { FLOAT_BYTES } from "./layout.js";
import { multiplyAdds } from "./traits.js";
import type { Plan, Step, View } from "./types.js";

/** What one iteration costs. The counts follow from the plan, not from a clock. */
export interface PlanSummary {
  /** One line for each kernel that an iteration runs. */
  readonly steps: readonly string[];
  /** Steps that were moved out of the iteration, and run once. */
  readonly hoistedSteps: number;
  readonly dispatches: number;
  /** How many times an iteration reads all of X. */
  readonly passesOverX: number;
  readonly multiplyAdds: number;
  /** Read and written, counting each operand once for each step. */
  readonly bytesMoved: number;
  /** Held on the back end while the iteration runs: data, factors and temporaries. */
  readonly peakBytes: number;
}

const total = (counts: readonly number[]): number => counts.reduce((sum, count) => sum + count, 0);
const readsOf = (step: Step): View[] => [...step.operands, ...step.chainOperands];

function describeStep({ kernel, output, operands, chain, chainShape }: Step): string {
  const shapes = (operands.length > 0 ? operands : [chainShape]).map(({ rows, cols }) => `${rows}x${cols}`);
  const slices = "slices" in kernel && kernel.slices > 1 ? ` in ${kernel.slices} slices` : "";
  const fused = chain.flatMap((term) => (term.kind === "apply" ? [term.fn] : term.kind === "fold" ? ["fold"] : []));
  const suffix = fused.length > 0 ? `, fused: ${fused.join(" ")}` : "";
  return `${kernel.kind}(${shapes.join(", ")}) -> ${output.rows}x${output.cols}${slices}${suffix}`;
}

/** The share of `source` that a view covers. */
function coverage({ slot, rows, cols }: View, source: Source): number {
  if (slot.kind === "values") return Number(slot.pattern.source === source);
  return slot.kind === "source" && slot.source === source ? (rows * cols) / (source.rows * source.cols) : 0;
}

export function summarisePlan(
  { setup, steps }: Plan,
  X: Source,
  measured: Pick<PlanSummary, "dispatches" | "peakBytes">,
): PlanSummary {
  const indexFloats = ({ kernel }: Step): number => ("pattern" in kernel ? kernel.pattern.stored : 0);
  const moved = steps.map((step) => total([step.output, ...readsOf(step)].map(floats)) + indexFloats(step));
  return {
    steps: steps.map(describeStep),
    hoistedSteps: setup.length,
    passesOverX: Math.round(total(steps.flatMap(readsOf).map((view) => coverage(view, X)))),
    multiplyAdds: total(steps.map(({ kernel, output, operands }) => multiplyAdds(kernel, output, operands))),
    bytesMoved: FLOAT_BYTES * total(moved),
    ...measured,
  };
}

export function formatSummary(summary: PlanSummary): string {
  const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(2)} MB`;
  return [
    ...summary.steps.map((step, index) => `${String(index + 1).padStart(3)}. ${step}`),
    `dispatches: ${summary.dispatches}, passes over X: ${summary.passesOverX}, hoisted steps: ${summary.hoistedSteps}`,
    `multiply-adds: ${summary.multiplyAdds}, moved: ${megabytes(summary.bytesMoved)}, peak memory: ${megabytes(summary.peakBytes)}`,
  ].join("\n");
}
