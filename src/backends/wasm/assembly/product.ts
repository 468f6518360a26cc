import { storeChain } from "./chain";
import { zero } from "./simd";
import { Step } from "./step";
import { multiply, multiplyAcross } from "./tile";

/** Rows of A taken together. Every tile height divides it. */
const ROW_BLOCK = 24;
/** Terms summed before the registers go back to memory: that much of a thin B stays in the first-level cache. */
const DEPTH_BLOCK = 256;
/** The same for A'B, where each term is a row of A that the tiles walk across: as many as span this, within bounds. */
const CROSS_BLOCK_BYTES = 131072;
const MIN_CROSS_DEPTH = 32;
const MAX_CROSS_DEPTH = 128;
const CROSS_ROW_BLOCK = 48;

export function product(step: Step, firstRow: i32, endRow: i32, scratch: usize): void {
  const C = step.output;
  const A = step.a;
  const B = step.b;
  for (let row = firstRow; row < endRow; row += ROW_BLOCK) {
    const rows = min(ROW_BLOCK, endRow - row);
    for (let term = 0; term < A.cols; term += DEPTH_BLOCK) {
      const depth = min(DEPTH_BLOCK, A.cols - term);
      multiply(
        C.row(row),
        C.pitch,
        A.row(row) + (term << 2),
        A.pitch,
        B.row(term),
        B.pitch,
        rows,
        C.vectors,
        depth,
        term > 0,
      );
    }
    if (step.chain.length > 0) storeChain(step.chain, C, row, row + rows, scratch);
  }
}

/** `setting` is the number of slices. A task is one slice of one run of output rows. */
export function crossProduct(step: Step, task: i32): void {
  const C = step.output;
  const A = step.a;
  const B = step.b;
  const slices = step.setting;
  const runs = step.tasks / slices;
  const slice = task / runs;
  const firstRow = (task % runs) * step.rowsPerTask;
  const endRow = min(firstRow + step.rowsPerTask, C.rows);
  const sliceLength = (A.rows + slices - 1) / slices;
  const firstTerm = slice * sliceLength;
  const endTerm = min(firstTerm + sliceLength, A.rows);
  const offset = (slice * B.vectors) << 4;
  const depthBlock = max(MIN_CROSS_DEPTH, min(MAX_CROSS_DEPTH, CROSS_BLOCK_BYTES / <i32>A.pitch));
  const continues = step.firstScanned > 0;

  for (let row = firstRow; firstTerm >= endTerm && !continues && row < endRow; row++) {
    for (let v = 0; v < B.vectors; v++) v128.store(C.row(row) + offset + (v << 4), zero());
  }
  for (let term = firstTerm; term < endTerm; term += depthBlock) {
    const depth = min(depthBlock, endTerm - term);
    const adds = continues || term > firstTerm;
    for (let row = firstRow; row < endRow; row += CROSS_ROW_BLOCK) {
      const rows = min(CROSS_ROW_BLOCK, endRow - row);
      multiplyAcross(
        C.row(row) + offset,
        C.pitch,
        A.row(term) + (row << 2),
        A.pitch,
        B.row(term),
        B.pitch,
        rows,
        B.vectors,
        depth,
        adds,
      );
    }
  }
}
