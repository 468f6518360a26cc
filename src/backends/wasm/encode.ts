import { FLOAT_BYTES, padded } from "../../plan/layout.js";
import type { Step, View } from "../../plan/types.js";
import type { Bindings, Routine } from "../planned/device.js";
import { KernelCode } from "./assembly/codes.js";
import { jobsOf } from "./jobs.js";
import type { Runtime } from "./runtime.js";
import { target } from "./target.js";
import { termWords } from "./terms.js";

export interface WasmRoutine extends Routine {
  readonly firstStep: number;
  readonly work: number;
}

const OPERAND_FIELDS = 4;
const PAGE_WORDS = 2048;

/** Writes steps into memory as the records of assembly/step.ts. Buffers and structures are addresses. */
export function encodeSteps(
  steps: readonly Step[],
  bindings: Bindings<number, number>,
  { heap, threads }: Runtime,
): WasmRoutine {
  const owned: number[] = [];
  const release = (): void => {
    for (const address of owned.splice(0)) heap.free(address);
  };
  const own = (bytes: number): number => owned[owned.push(heap.allocate(bytes)) - 1];
  // Records are many and small, so they share pages. Growth of an unshared memory empties the view, and so ends its page.
  let page = new Uint32Array();
  let [pageAddress, used] = [0, 0];
  const record = (words: readonly number[]): number => {
    if (used + words.length > page.length) {
      const length = Math.max(words.length, PAGE_WORDS);
      [pageAddress, used] = [own(4 * length), 0];
      page = new Uint32Array(heap.buffer, pageAddress, length);
    }
    page.set(words, used);
    used += words.length;
    return pageAddress + 4 * (used - words.length);
  };
  const scratch = (bytes: number): number => {
    const address = own(bytes);
    new Uint8Array(heap.buffer, address, bytes).fill(0);
    return address;
  };
  const matrix = ({ slot, firstRow, rows, cols, stride }: View): number =>
    record([bindings.buffer(slot) + firstRow * stride * FLOAT_BYTES, rows, cols, stride * FLOAT_BYTES]);

  const stepWords = (step: Step): number[][] => {
    const output = matrix(step.output);
    const operands = Array.from({ length: OPERAND_FIELDS }, (_, index) =>
      step.operands[index] ? matrix(step.operands[index]) : 0,
    );
    const chainOperands = step.chainOperands.map(matrix);
    const { rows, cols } = step.chainShape;
    const terms = step.chain.flatMap((term) => termWords(term, chainOperands, output));
    const chain = record([step.chain.length, rows, cols, Number(target.stride(cols) === padded(cols)), ...terms]);
    return jobsOf(step, { threads, structure: bindings.structure, scratch }).map((job) => {
      const { kernel, tasks, rowsPerTask, setting = 0, first = 0, second = 0, third = 0 } = job;
      return [
        kernel,
        tasks,
        rowsPerTask,
        step.firstRow,
        step.firstScanned,
        setting,
        first,
        second,
        third,
        chain,
        output,
        ...operands,
      ];
    });
  };

  try {
    const jobs = steps.flatMap(stepWords);
    const work = steps.reduce((sum, step) => sum + step.work, 0);
    return { firstStep: record([...jobs.flat(), KernelCode.End]), dispatches: jobs.length, work, release };
  } catch (error) {
    release();
    throw error;
  }
}
