import { BLOCK_VECTORS, blockHeight, evaluate } from "./chain";
import { TermCode } from "./codes";
import { fold } from "./elementwise";
import { HUGE, lastVectorMask } from "./simd";
import { Step } from "./step";

// @inline
function neutral(code: i32): v128 {
  return f32x4.splat(code === TermCode.Add ? 0 : code === TermCode.Min ? HUGE : -HUGE);
}

/** `setting` is the function to fold with. */
export function reduceRows(step: Step, firstRow: i32, endRow: i32, scratch: usize): void {
  const chain = step.chain;
  const code = step.setting;
  const vectors = (chain.cols + 3) >> 2;
  const height = blockHeight(chain);
  const mask = lastVectorMask(chain.cols);
  const start = neutral(code);
  for (let row = firstRow; row < endRow; row += height) {
    const rows = min(height, endRow - row);
    for (let v = 0; v < vectors; v += BLOCK_VECTORS) {
      const width = min(BLOCK_VECTORS, vectors - v);
      const run = evaluate(chain, row, rows, v, width, scratch);
      const stride = run.step;
      for (let r = 0, from = run.data; r < rows; r++, from += stride) {
        let lanes = start;
        for (let count = 1; count < width; count++, from += stride) lanes = fold(code, lanes, v128.load(from));
        lanes = fold(code, lanes, v + width < vectors ? v128.load(from) : v128.bitselect(v128.load(from), start, mask));
        lanes = fold(code, lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
        lanes = fold(code, lanes, v128.shuffle<f32>(lanes, lanes, 1, 0, 3, 2));
        const to = step.output.row(row + r);
        v128.store(to, v128.and(v > 0 ? fold(code, lanes, v128.load(to)) : lanes, lastVectorMask(1)));
      }
    }
  }
}

/** `setting` is the function to fold with. Each task is one slice. */
export function reduceColumns(step: Step, slice: i32, scratch: usize): void {
  const chain = step.chain;
  const code = step.setting;
  const vectors = (chain.cols + 3) >> 2;
  const height = blockHeight(chain);
  const output = step.output.data + ((slice * vectors) << 4);
  const endRow = min((slice + 1) * step.rowsPerTask, chain.rows);
  if (step.firstScanned === 0) for (let v = 0; v < vectors; v++) v128.store(output + (v << 4), neutral(code));
  for (let row = slice * step.rowsPerTask; row < endRow; row += height) {
    const rows = min(height, endRow - row);
    for (let v = 0; v < vectors; v += BLOCK_VECTORS) {
      const width = min(BLOCK_VECTORS, vectors - v);
      const run = evaluate(chain, row, rows, v, width, scratch);
      const rowStride = width * run.step;
      for (let column = 0; column < width; column++) {
        let from = run.data + column * run.step;
        let folded = v128.load(from);
        for (let r = 1; r < rows; r++) {
          from += rowStride;
          folded = fold(code, folded, v128.load(from));
        }
        const to = output + ((v + column) << 4);
        v128.store(to, fold(code, v128.load(to), folded));
      }
    }
  }
  const last = output + ((vectors - 1) << 4);
  v128.store(last, v128.and(v128.load(last), lastVectorMask(chain.cols)));
}
