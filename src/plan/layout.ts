import type { Pattern } from "../expression/source.js";
import type { Shape } from "../matrix/types.js";
import type { Extent } from "./types.js";

export const FLOAT_BYTES = 4;
const LANES = 4;

/** Sixteen padded rows are a multiple of 256 bytes, where WebGPU lets a binding start. */
const MIN_BLOCK_ROWS = 16;

export function vectors(cols: number): number {
  return Math.ceil(cols / LANES);
}

export function padded(cols: number): number {
  return vectors(cols) * LANES;
}

/** Dense matrices are stored tall, so H and a wide X lie transposed. Every product then streams along its long side. */
export function storedTransposed({ rows, cols }: Shape): boolean {
  return cols > rows;
}

export function flip({ rows, cols }: Shape, transposed: boolean): Shape {
  return transposed ? { rows: cols, cols: rows } : { rows, cols };
}

export function storedShape(shape: Shape): Shape {
  return flip(shape, storedTransposed(shape));
}

export function valuesShape({ stored }: Pattern): Shape {
  return { rows: Math.max(1, vectors(stored)), cols: LANES };
}

/** Blocks and panels are powers of two high, so that a block never straddles two panels. */
export function blockRows(budget: number, costPerRow: number): number {
  return Math.max(MIN_BLOCK_ROWS, 2 ** Math.floor(Math.log2(budget / costPerRow)));
}

/** The height of a matrix's panels, or infinity if it is in one piece. */
export function panelRows({ rows, stride }: Extent, maxBufferFloats: number): number {
  return rows * stride > maxBufferFloats ? blockRows(maxBufferFloats, stride) : Number.POSITIVE_INFINITY;
}
