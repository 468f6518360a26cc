import type { Extent, Slot } from "./types.js";

/** Hands out temporaries, and takes them back when their last reader has run. */
export class TemporaryPool {
  readonly extents: Extent[] = [];
  readonly #free = new Set<number>();
  readonly #maxBufferFloats: number;

  constructor(maxBufferFloats: number) {
    this.#maxBufferFloats = maxBufferFloats;
  }

  /** A temporary that nothing else uses, before or after: hoisted values must outlast every run. */
  reserve(extent: Extent): Slot {
    return { kind: "temporary", index: this.extents.push(extent) - 1 };
  }

  take(extent: Extent): Slot {
    const wanted = floats(extent);
    if (wanted > this.#maxBufferFloats) return this.reserve(extent);
    const mismatch = (index: number): number => Math.abs(floats(this.extents[index]) - wanted);
    const [index] = [...this.#free].sort((first, second) => mismatch(first) - mismatch(second));
    if (index === undefined) return this.reserve(extent);
    this.#free.delete(index);
    if (floats(this.extents[index]) < wanted) this.extents[index] = extent;
    return { kind: "temporary", index };
  }

  release(slot: Slot): void {
    // Panels are cut for one stride, so a matrix in panels is not handed on.
    if (slot.kind === "temporary" && floats(this.extents[slot.index]) <= this.#maxBufferFloats) {
      this.#free.add(slot.index);
    }
  }
}

export function floats({ rows, stride }: Extent): number {
  return rows * stride;
}
