import { type RowScale, scaleOfRow } from "../../matrix/csr.js";
import type { Dense, DenseMatrix, Shape } from "../../matrix/types.js";
import { padded, storedShape, storedTransposed } from "../../plan/layout.js";
import type { FillRows } from "./device.js";

/** Columns turned at a time: few enough that the lines being written stay in the first-level cache. */
const TRANSPOSE_BLOCK = 64;
/** From this length on, a native copy of a row repays the view that it takes. */
const MIN_NATIVE_COPY = 64;

/** A function of its own, called often, so that the JavaScript engine optimises it within the first matrix. */
function copyRun(
  to: Float32Array,
  at: number,
  step: number,
  from: ArrayLike<number>,
  start: number,
  count: number,
  factor: number,
): void {
  for (let index = start, end = start + count, place = at; index < end; index++, place += step)
    to[place] = from[index] * factor;
}

/** Scales, narrows to float32, pads and, if the matrix is wide, turns it, in one pass. */
export function packer(matrix: DenseMatrix, scale: RowScale, stride: number): FillRows {
  const { rows, cols, data } = matrix;
  const width = storedShape(matrix).cols;
  return (panel, first, count) => {
    if (storedTransposed(matrix)) {
      for (let block = 0; block < count; block += TRANSPOSE_BLOCK) {
        const length = Math.min(TRANSPOSE_BLOCK, count - block);
        for (let row = 0; row < rows; row++) {
          copyRun(
            panel,
            block * stride + row,
            stride,
            data,
            row * cols + first + block,
            length,
            scaleOfRow(scale, row),
          );
        }
      }
    } else if (scale === 1 && data instanceof Float32Array && cols >= MIN_NATIVE_COPY) {
      for (let row = 0; row < count; row++)
        panel.set(data.subarray((first + row) * cols, (first + row + 1) * cols), row * stride);
    } else {
      for (let row = first; row < first + count; row++) {
        copyRun(panel, (row - first) * stride, 1, data, row * cols, cols, scaleOfRow(scale, row));
      }
    }
    for (let col = width; col < padded(width); col++)
      for (let row = 0; row < count; row++) panel[row * stride + col] = 0;
  };
}

export function unpack(stored: Float32Array, shape: Shape, stride: number): Dense {
  const { rows, cols } = shape;
  const data = new Float32Array(rows * cols);
  const lines = storedShape(shape);
  const [lineStep, step] = storedTransposed(shape) ? [1, cols] : [cols, 1];
  for (let line = 0; line < lines.rows; line++)
    copyRun(data, line * lineStep, step, stored, line * stride, lines.cols, 1);
  return { rows, cols, data };
}
