// Runs a fused chain one term at a time over a block that stays in the first-level cache.
import { TermCode } from "./codes";
import { applyToRun, fold, Run } from "./elementwise";
import { lastVectorMask } from "./simd";
import { Chain, Matrix, Term } from "./step";

/** A typical chain keeps about eight blocks of this size alive, which is half the cache. */
export const BLOCK_VECTORS = 128;
const REGISTER_BYTES = BLOCK_VECTORS * 16 + 64;
const RUN_TABLE_BYTES = 512;
const SMALLEST_NORMAL: f32 = 1.1754944e-38;

// @inline
export function blockHeight(chain: Chain): i32 {
  return chain.packed ? max(1, BLOCK_VECTORS / ((chain.cols + 3) >> 2)) : 1;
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

/** The chain's values on `rows` rows from `row` and `width` vectors from `v`. Several rows are always whole rows. */
export function evaluate(chain: Chain, row: i32, rows: i32, v: i32, width: i32, scratch: usize): Run {
  const length = chain.length;
  for (let index = 0; index < length; index++) {
    const term = chain.term(index);
    const code = term.code;
    const run = runOf(scratch, index);
    const register = scratch + RUN_TABLE_BYTES + index * REGISTER_BYTES;
    run.data = register;
    run.step = 16;
    if (code >= TermCode.Add) {
      const end = register + ((rows * width) << 4);
      applyToRun(code, register, end, runOf(scratch, term.x), runOf(scratch, term.y), runOf(scratch, term.z));
    } else if (code === TermCode.Full) {
      run.data = changetype<Matrix>(term.x).row(row) + (v << 4);
    } else if (code === TermCode.Constant || code === TermCode.Scalar) {
      v128.store(
        register,
        f32x4.splat(code === TermCode.Scalar ? load<f32>(changetype<Matrix>(term.x).data) : term.value),
      );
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
  const smallest = f32x4.splat(SMALLEST_NORMAL);
  const pitch = output.pitch;
  for (let row = firstRow; row < endRow; row += height) {
    const rows = min(height, endRow - row);
    for (let v = 0; v < vectors; v += BLOCK_VECTORS) {
      const width = min(BLOCK_VECTORS, vectors - v);
      const run = evaluate(chain, row, rows, v, width, scratch);
      const step = run.step;
      const start = output.row(row) + (v << 4);
      for (let to = start, from = run.data, end = start + ((rows * width) << 4); to < end; to += 16, from += step) {
        // Multiplicative updates decay into subnormals, on which many processors are a hundred times slower.
        const value = v128.load(from);
        v128.store(to, v128.andnot(value, f32x4.lt(f32x4.abs(value), smallest)));
      }
    }
    if ((output.cols & 3) === 0) continue;
    for (let r = 0, last = output.row(row) + ((vectors - 1) << 4); r < rows; r++, last += pitch) {
      v128.store(last, v128.and(v128.load(last), mask));
    }
  }
}
