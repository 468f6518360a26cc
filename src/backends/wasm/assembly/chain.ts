// Runs a fused chain one term at a time over a block that stays in the first-level cache.
import { TermCode } from "./codes";
import { applyToRun, fold, GROUP_BYTES, Run } from "./elementwise";
import { lastVectorMask } from "./simd";
import { Chain, Matrix, Term } from "./step";

/** A typical chain keeps about eight blocks of this size alive, which is half the cache. */
export const BLOCK_VECTORS = 128;
const REGISTER_BYTES = BLOCK_VECTORS * 16 + GROUP_BYTES;
const RUN_TABLE_BYTES = 512;

// @inline
export function blockHeight(chain: Chain): i32 {
  const height = chain.packed ? max(1, BLOCK_VECTORS / ((chain.cols + 3) >> 2)) : 1;
  // Four rows are always whole groups.
  return height > 4 ? height & ~3 : height;
}

// @inline
function runOf(scratch: usize, term: i32): Run {
  return changetype<Run>(scratch + term * offsetof<Run>());
}

/** Spreads a column or a row over the block, or folds the slices of a split sum into it. */
function gather(term: Term, to: usize, cols: i32, row: i32, rows: i32, v: i32, width: i32): void {
  const matrix = changetype<Matrix>(term.x);
  const bytes = (<usize>width) << 4;
  const sliceBytes = (<usize>((cols + 3) >> 2)) << 4;
  const code = term.code;
  const foldCode = term.y;
  const slices = term.z;
  for (let r = 0, line = to; r < rows; r++, line += bytes) {
    if (code === TermCode.Column) {
      const value = v128.load32_splat(matrix.row(row + r));
      for (let at: usize = 0; at < bytes; at += 16) v128.store(line + at, value);
      continue;
    }
    const from = (code === TermCode.Row ? matrix.data : matrix.row(row + r)) + (v << 4);
    for (let at: usize = 0; at < bytes; at += 16) {
      let value = v128.load(from + at);
      for (let slice = 1; slice < slices; slice++)
        value = fold(foldCode, value, v128.load(from + at + slice * sliceBytes));
      v128.store(line + at, value);
    }
  }
}

/** The chain's values on `rows` rows from `row` and `width` vectors from `v`. Several rows are always whole rows.
 * If the last term is a function and `target` is not 0, it writes there. */
export function evaluate(
  chain: Chain,
  row: i32,
  rows: i32,
  v: i32,
  width: i32,
  scratch: usize,
  target: usize = 0,
): Run {
  const length = chain.length;
  for (let index = 0; index < length; index++) {
    const term = chain.term(index);
    const code = term.code;
    const run = runOf(scratch, index);
    const register = scratch + RUN_TABLE_BYTES + index * REGISTER_BYTES;
    run.data = register;
    run.step = 16;
    if (code >= TermCode.Add) {
      if (target !== 0 && index === length - 1) run.data = target;
      applyToRun(
        code,
        run.data,
        run.data + ((rows * width) << 4),
        runOf(scratch, term.x),
        runOf(scratch, term.y),
        runOf(scratch, term.z),
      );
    } else if (code === TermCode.Full) {
      run.data = changetype<Matrix>(term.x).row(row) + (v << 4);
    } else if (code === TermCode.Constant || code === TermCode.Scalar) {
      const value = f32x4.splat(code === TermCode.Scalar ? load<f32>(changetype<Matrix>(term.x).data) : term.value);
      for (let at = 0; at < GROUP_BYTES; at += 16) v128.store(register + at, value);
      run.step = 0;
    } else {
      gather(term, register, chain.cols, row, rows, v, width);
    }
  }
  return runOf(scratch, length - 1);
}

/** Writes rows of the chain to `output`, which the chain may also read. */
export function storeChain(chain: Chain, output: Matrix, firstRow: i32, endRow: i32, scratch: usize): void {
  const vectors = output.vectors;
  const height = blockHeight(chain);
  const mask = lastVectorMask(output.cols);
  const pitch = output.pitch;
  for (let row = firstRow; row < endRow; row += height) {
    const rows = min(height, endRow - row);
    for (let v = 0; v < vectors; v += BLOCK_VECTORS) {
      const width = min(BLOCK_VECTORS, vectors - v);
      const start = output.row(row) + (v << 4);
      const bytes = (rows * width) << 4;
      // The output has no slack to overrun.
      const run = evaluate(chain, row, rows, v, width, scratch, bytes % GROUP_BYTES === 0 ? start : 0);
      const step = run.step;
      if (run.data === start) continue;
      for (let to = start, from = run.data; to < start + bytes; to += 16, from += step) v128.store(to, v128.load(from));
    }
    if ((output.cols & 3) === 0) continue;
    for (let r = 0, last = output.row(row) + ((vectors - 1) << 4); r < rows; r++, last += pitch) {
      v128.store(last, v128.and(v128.load(last), mask));
    }
  }
}
