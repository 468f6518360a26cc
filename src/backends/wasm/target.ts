import type { Pattern } from "../../expression/source.js";
import { padded } from "../../plan/layout.js";
import type { Target } from "../../plan/types.js";

/** Rows that are a multiple of this many values apart fall into a few sets of the cache, and evict one another. */
const ALIASING_FLOATS = 128;
const CACHE_LINE_FLOATS = 16;
const MIN_SLICE_LENGTH = 256;
const MAX_SLICES = 64;
/** The partial sums of one product, which the second pass has to read back. */
const PARTIAL_SUM_FLOATS = 2 ** 16;

/** Rows of a factor that a product can pick from at random and still find in the cache. */
const BAND_COLUMNS = 16384;
/** A row's share of a band has to repay loading and storing its sums. */
const MIN_BAND_ENTRIES = 16;

/** A transposed sparse matrix is cut into bands of columns, so that ten times the samples take ten times as long. */
export function bandsOf({ transposed, rows, cols, stored }: Pattern): number {
  return transposed ? Math.max(1, Math.floor(Math.min(cols / BAND_COLUMNS, stored / rows / MIN_BAND_ENTRIES))) : 1;
}

/** Nothing here depends on the number of threads, so neither do the bits of a result. */
export const target: Target = {
  maxBindings: Number.POSITIVE_INFINITY,
  maxBufferFloats: Number.POSITIVE_INFINITY,
  blockFloats: 2 ** 18,
  // Tasks keep every step interruptible.
  maxStepWork: Number.POSITIVE_INFINITY,
  stride: (cols) => padded(cols) + (padded(cols) % ALIASING_FLOATS === 0 ? CACHE_LINE_FLOATS : 0),
  slices(length, { rows, cols }) {
    const slices = Math.min(length / MIN_SLICE_LENGTH, PARTIAL_SUM_FLOATS / (rows * padded(cols)), MAX_SLICES);
    // A power of two shares out evenly.
    return 2 ** Math.floor(Math.log2(Math.max(1, slices)));
  },
};
