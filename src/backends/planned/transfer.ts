import { type RowScale, scaleOfRow } from "../../matrix/csr.js";
import type { Dense, DenseMatrix, Shape } from "../../matrix/types.js";
import { padded, storedShape, storedTransposed } from "../../plan/layout.js";
import type { FillRows } from "./device.js";

/** Columns turned at a time: few enough that the lines being written stay in the first-level cache. */
const TRANSPOSE_BLOCK = 64;

/** Scales, narrows to float32, pads and, if the matrix is wide, turns it, in one pass. */
export function packer(matrix: DenseMatrix, scale: RowScale, stride: number): FillRows {
  const copy = copier(matrix, scale, stride);
  const { cols } = storedShape(matrix);
  return (panel, first, count) => {
    copy(panel, first, count);
    for (let col = cols; col < padded(cols); col++) for (let row = 0; row < count; row++) panel[row * stride + col] = 0;
  };
}

function copier(matrix: DenseMatrix, scale: RowScale, stride: number): FillRows {
  const { rows, cols, data } = matrix;
  if (!storedTransposed(matrix)) {
    return (panel, first, count) => {
      for (let row = first; row < first + count; row++) {
        const factor = scaleOfRow(scale, row);
        for (let col = 0, from = row * cols, to = (row - first) * stride; col < cols; col++) {
          panel[to + col] = data[from + col] * factor;
        }
      }
    };
  }
  return (panel, first, count) => {
    for (let block = 0; block < count; block += TRANSPOSE_BLOCK) {
      const end = Math.min(count, block + TRANSPOSE_BLOCK);
      for (let row = 0; row < rows; row++) {
        const factor = scaleOfRow(scale, row);
        for (let col = block; col < end; col++) panel[col * stride + row] = data[row * cols + first + col] * factor;
      }
    }
  };
}

export function unpack(stored: Float32Array, shape: Shape, stride: number): Dense {
  const { rows, cols } = shape;
  const [rowStep, colStep] = storedTransposed(shape) ? [1, stride] : [stride, 1];
  const data = new Float32Array(rows * cols);
  for (let row = 0; row < rows; row++) {
    for (let col = 0; col < cols; col++) data[row * cols + col] = stored[row * rowStep + col * colStep];
  }
  return { rows, cols, data };
}
