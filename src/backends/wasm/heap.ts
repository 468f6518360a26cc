import { BackendError } from "../../matrix/errors.js";

const PAGE_BYTES = 65536;
const CACHE_LINE_BYTES = 64;
/** Kernels may read, and never use, this far past the end of a block. */
const SLACK_BYTES = 64;

interface Gap {
  start: number;
  end: number;
}

/** First-fit allocation in a WebAssembly memory. */
export class Heap {
  readonly #memory: WebAssembly.Memory;
  readonly #sizes = new Map<number, number>();
  /** In order of address. The last runs on for ever, and the memory grows to meet it. */
  readonly #gaps: Gap[];

  constructor(memory: WebAssembly.Memory, reservedBytes: number) {
    this.#memory = memory;
    this.#gaps = [{ start: reservedBytes, end: Number.POSITIVE_INFINITY }];
  }

  get blockCount(): number {
    return this.#sizes.size;
  }

  /** Views do not outlive growth, so take them anew after each allocation. */
  get buffer(): ArrayBuffer {
    return this.#memory.buffer;
  }

  allocate(bytes: number): number {
    const size = Math.max(1, Math.ceil(bytes / CACHE_LINE_BYTES)) * CACHE_LINE_BYTES;
    const index = this.#gaps.findIndex(({ start, end }) => end - start >= size);
    const gap = this.#gaps[index];
    const address = gap.start;
    this.#growTo(address + size + SLACK_BYTES);
    gap.start += size;
    if (gap.start === gap.end) this.#gaps.splice(index, 1);
    this.#sizes.set(address, size);
    return address;
  }

  free(address: number): void {
    const size = this.#sizes.get(address);
    if (size === undefined) return;
    this.#sizes.delete(address);
    const index = this.#gaps.findIndex(({ start }) => start > address);
    const [before, after] = [this.#gaps[index - 1], this.#gaps[index]];
    const joinsBefore = before?.end === address;
    const joinsAfter = after.start === address + size;
    const gap = { start: joinsBefore ? before.start : address, end: joinsAfter ? after.end : address + size };
    this.#gaps.splice(index - Number(joinsBefore), Number(joinsBefore) + Number(joinsAfter), gap);
  }

  #growTo(bytes: number): void {
    const missing = bytes - this.buffer.byteLength;
    if (missing <= 0) return;
    try {
      this.#memory.grow(Math.ceil(missing / PAGE_BYTES));
    } catch (cause) {
      throw new BackendError(
        "out-of-memory",
        `The fit needs at least ${Math.ceil(bytes / 2 ** 20)} MiB, and WebAssembly could not get that much ` +
          "(4096 MiB is its limit); lower the rank, use less data, or pass mostly empty data as CSR.",
        { cause },
      );
    }
  }
}
