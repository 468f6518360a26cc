import { SWEEP_ROWS } from "./codes";
import { turnRows } from "./rearrange";
import { laneSum, multiplyAdd, SWEEP_FLOOR, transposeFour, zero } from "./simd";
import { Step } from "./step";

/** A block of rows is turned on its side, so that each lane holds a row and a column is this many bytes. */
const COLUMN_BYTES = SWEEP_ROWS * 4;

// @inline
function settle(z: usize, b: usize, shift: usize, offset: usize, others: v128, diagonal: v128): void {
  const divisor = f32x4.add(diagonal, v128.load(shift + offset));
  const value = f32x4.pmax(f32x4.div(f32x4.sub(v128.load(b + offset), others), divisor), zero());
  v128.store(z + offset, v128.bitselect(value, v128.load(z + offset), f32x4.gt(divisor, f32x4.splat(SWEEP_FLOOR))));
}

function sweepColumn(Z: usize, B: usize, shift: usize, q: usize, j: i32, cols: i32): void {
  let s0 = zero();
  let s1 = zero();
  let s2 = zero();
  let s3 = zero();
  let s4 = zero();
  let s5 = zero();
  let s6 = zero();
  const own = Z + j * COLUMN_BYTES;
  // Round from the next column to the one just made, which is thus needed last.
  for (let left = cols - 1, other = j + 1; left > 0; left--, other++) {
    other = select<i32>(0, other, other === cols);
    const z = Z + other * COLUMN_BYTES;
    const x = v128.load32_splat(q + (other << 2));
    s0 = multiplyAdd(x, v128.load(z), s0);
    s1 = multiplyAdd(x, v128.load(z, 16), s1);
    s2 = multiplyAdd(x, v128.load(z, 32), s2);
    s3 = multiplyAdd(x, v128.load(z, 48), s3);
    s4 = multiplyAdd(x, v128.load(z, 64), s4);
    s5 = multiplyAdd(x, v128.load(z, 80), s5);
    s6 = multiplyAdd(x, v128.load(z, 96), s6);
  }
  const b = B + j * COLUMN_BYTES;
  const diagonal = v128.load32_splat(q + (j << 2));
  settle(own, b, shift, 0, s0, diagonal);
  settle(own, b, shift, 16, s1, diagonal);
  settle(own, b, shift, 32, s2, diagonal);
  settle(own, b, shift, 48, s3, diagonal);
  settle(own, b, shift, 64, s4, diagonal);
  settle(own, b, shift, 80, s5, diagonal);
  settle(own, b, shift, 96, s6, diagonal);
}

/** `setting` is the number of repeats. */
export function sweep(step: Step, firstRow: i32, endRow: i32, scratch: usize): void {
  const output = step.output;
  const cols = output.cols;
  const vectors = output.vectors;
  const blockBytes = 4 * vectors * COLUMN_BYTES;
  const Z = scratch;
  const B = Z + blockBytes;
  const shift = B + blockBytes;
  for (let row = firstRow; row < endRow; row += SWEEP_ROWS) {
    turnRows(Z, COLUMN_BYTES, step.a, row, endRow, SWEEP_ROWS / 4, 0, vectors);
    turnRows(B, COLUMN_BYTES, step.b, row, endRow, SWEEP_ROWS / 4, 0, vectors);
    turnRows(shift, COLUMN_BYTES, step.d, row, endRow, SWEEP_ROWS / 4, 0, 1);
    for (let repeat = 0; repeat < step.setting; repeat++) {
      for (let j = 0; j < cols; j++) sweepColumn(Z, B, shift, step.c.row(j), j, cols);
    }
    // A short last block is turned back into B's place, so as not to write past the output.
    const rows = min(SWEEP_ROWS, endRow - row);
    const isWhole = rows === SWEEP_ROWS;
    const pitch = isWhole ? output.pitch : (<usize>vectors) << 4;
    const to = isWhole ? output.row(row) : B;
    for (let r = 0; r < SWEEP_ROWS; r += 4) {
      for (let v = 0, from = Z + (r << 2); v < vectors; v++, from += 4 * COLUMN_BYTES) {
        transposeFour(
          to + r * pitch + (v << 4),
          pitch,
          from,
          from + COLUMN_BYTES,
          from + 2 * COLUMN_BYTES,
          from + 3 * COLUMN_BYTES,
        );
      }
    }
    for (let r = 0; !isWhole && r < rows; r++) {
      for (let at: usize = 0; at < pitch; at += 16) v128.store(output.row(row + r) + at, v128.load(B + r * pitch + at));
    }
  }
}

/** One task: each column waits for the length of the one before. */
export function unitSweep(step: Step, scratch: usize): void {
  const output = step.output;
  const rows = output.rows;
  const pitch = output.pitch;
  const bytes = (<usize>output.vectors) << 4;
  for (let row = 0; row < rows; row++) {
    for (let at: usize = 0; at < bytes; at += 16) v128.store(output.row(row) + at, v128.load(step.a.row(row) + at));
  }
  for (let j = 0; j < output.cols; j++) {
    const column = (<usize>j) << 2;
    for (let at: usize = 0; at < bytes; at += 16) v128.store(scratch + at, v128.load(step.c.row(j) + at));
    store<f32>(scratch + column, 0);
    let squaredLength: f64 = 0;
    for (let row = 0, z = output.data, b = step.b.data + column; row < rows; row++, z += pitch, b += pitch) {
      let others = zero();
      for (let at: usize = 0; at < bytes; at += 16)
        others = multiplyAdd(v128.load(z + at), v128.load(scratch + at), others);
      const remainder = load<f32>(b) - laneSum(others);
      const value = f32x4.extract_lane(f32x4.pmax(f32x4.splat(remainder), zero()), 0);
      store<f32>(z + column, value);
      squaredLength += <f64>value * value;
    }
    const moves = squaredLength > SWEEP_FLOOR;
    const scale = moves ? <f32>(1 / Math.sqrt(squaredLength)) : <f32>1;
    const from = (moves ? output.data : step.a.data) + column;
    for (let row = 0; row < rows; row++)
      store<f32>(output.data + column + row * pitch, load<f32>(from + row * pitch) * scale);
  }
}
