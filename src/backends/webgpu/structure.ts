import type { CsrArrays } from "../../matrix/csr.js";

/** The indices of a sparse matrix in one buffer, which leaves more bindings for fused operands. */
export interface GpuStructure {
  readonly buffer: GPUBuffer;
  /** How many overflow segments its long rows have. */
  readonly segments: number;
  /** Named as in shaders/sparse-product.wgsl, which describes the layout. */
  readonly offsets: { readonly columns_at: number; readonly first_segments_at: number; readonly segments_at: number };
}

export function packStructure(
  { indptr, indices }: CsrArrays,
  segmentLength: number,
): Omit<GpuStructure, "buffer"> & { words: Uint32Array<ArrayBuffer> } {
  const firstSegments = new Uint32Array(indptr.length);
  const bounds: number[] = [];
  for (let row = 0; row + 1 < indptr.length; row++) {
    const end = indptr[row + 1];
    for (let start = indptr[row] + segmentLength; start < end; start += segmentLength) {
      bounds.push(start, Math.min(start + segmentLength, end));
    }
    firstSegments[row + 1] = bounds.length / 2;
  }
  const offsets = {
    columns_at: indptr.length,
    first_segments_at: indptr.length + indices.length,
    segments_at: 2 * indptr.length + indices.length,
  };
  const words = new Uint32Array(offsets.segments_at + bounds.length);
  words.set(indptr);
  words.set(indices, offsets.columns_at);
  words.set(firstSegments, offsets.first_segments_at);
  words.set(bounds, offsets.segments_at);
  return { words, offsets, segments: bounds.length / 2 };
}
