import { transposeFour } from "./simd";
import { Matrix, Step } from "./step";

/** Writes `groups` x 4 rows of `matrix` as columns, `pitch` bytes wide. Rows past `endRow` repeat the last one. */
export function turnRows(
  to: usize,
  pitch: usize,
  matrix: Matrix,
  firstRow: i32,
  endRow: i32,
  groups: i32,
  v: i32,
  width: i32,
): void {
  for (let group = 0; group < groups; group++) {
    const row = firstRow + 4 * group;
    const row0 = matrix.row(min(row, endRow - 1)) + (v << 4);
    const row1 = matrix.row(min(row + 1, endRow - 1)) + (v << 4);
    const row2 = matrix.row(min(row + 2, endRow - 1)) + (v << 4);
    const row3 = matrix.row(min(row + 3, endRow - 1)) + (v << 4);
    let target = to + (group << 4);
    for (let at: usize = 0; at < (<usize>width) << 4; at += 16, target += 4 * pitch) {
      transposeFour(target, pitch, row0 + at, row1 + at, row2 + at, row3 + at);
    }
  }
}

/** A task is a run of the rows of A. */
export function transpose(step: Step, task: i32): void {
  const A = step.a;
  const output = step.output;
  const firstRow = task * step.rowsPerTask;
  const endRow = min(firstRow + step.rowsPerTask, A.rows);
  for (let col = 0; col < A.cols; col++) {
    const to = output.row(col) + (step.firstScanned << 2);
    const from = A.data + (col << 2);
    for (let row = firstRow; row < endRow; row++) store<f32>(to + (row << 2), load<f32>(from + row * A.pitch));
    for (let row = endRow; row & 3; row++) store<f32>(to + (row << 2), 0);
  }
}

// @inline
function copyFloats(to: usize, from: usize, count: i32): void {
  const bytes = count << 2;
  let at = 0;
  for (; at + 16 <= bytes; at += 16) v128.store(to + at, v128.load(from + at));
  for (; at < bytes; at += 4) store<f32>(to + at, load<f32>(from + at));
}

/** `setting` is the first column to take. */
export function columns(step: Step, firstRow: i32, endRow: i32): void {
  const first = step.setting;
  const cols = step.output.cols;
  const fromA = max(0, min(cols, step.a.cols - first));
  for (let row = firstRow; row < endRow; row++) {
    const to = step.output.row(row);
    copyFloats(to, step.a.row(row) + (first << 2), fromA);
    copyFloats(to + (fromA << 2), step.b.row(row) + ((first + fromA - step.a.cols) << 2), cols - fromA);
    for (let col = cols; col & 3; col++) store<f32>(to + (col << 2), 0);
  }
}
