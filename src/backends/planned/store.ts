import type { Pattern, Source } from "../../expression/source.js";
import { copyCsrInto, type RowScale, transposeCsrInto } from "../../matrix/csr.js";
import { invariant } from "../../matrix/errors.js";
import { type Csr, isSparse, type Matrix } from "../../matrix/types.js";
import { floats } from "../../plan/buffers.js";
import { FLOAT_BYTES, storedShape } from "../../plan/layout.js";
import type { Extent } from "../../plan/types.js";
import type { Device, FillRows, SparseMemory } from "./device.js";
import { packer } from "./transfer.js";

/** A source that a program both reads and writes has two buffers, which swap roles after every run. */
interface Sides<Buffer> {
  readonly buffers: Buffer[];
  front: 0 | 1;
}

const sparseBytes = ({ rows, stored }: Pattern): number => FLOAT_BYTES * (rows + 1 + 2 * stored);

/** Keeps track of which device memory belongs to which source. */
export class Store<Buffer, Structure> {
  readonly #device: Device<Buffer, Structure>;
  readonly #sizes = new Map<Buffer, number>();
  readonly #dense = new Map<Source, Sides<Buffer>>();
  readonly #hostSparse = new Map<Source, { matrix: Csr; scale: RowScale }>();
  readonly #sparse = new Map<Pattern, SparseMemory<Buffer, Structure>>();

  constructor(device: Device<Buffer, Structure>) {
    this.#device = device;
  }

  get bytes(): number {
    return [...this.#sizes.values(), ...[...this.#sparse.keys()].map(sparseBytes)].reduce((sum, size) => sum + size, 0);
  }

  extentOf(source: Source): Extent {
    const { rows, cols } = storedShape(source);
    return { rows, stride: this.#device.target.stride(cols) };
  }

  allocate(extent: Extent, fill?: FillRows): Buffer {
    const buffer = this.#device.allocate(extent, fill);
    this.#sizes.set(buffer, FLOAT_BYTES * floats(extent));
    return buffer;
  }

  free(buffer: Buffer): void {
    if (this.#sizes.delete(buffer)) this.#device.free(buffer);
  }

  upload(source: Source, matrix: Matrix, scale: RowScale): void {
    if (isSparse(matrix)) {
      this.#hostSparse.set(source, { matrix, scale });
      return;
    }
    const extent = this.extentOf(source);
    this.#dense.set(source, { buffers: [this.allocate(extent, packer(matrix, scale, extent.stride))], front: 0 });
  }

  front(source: Source): 0 | 1 {
    return this.#dense.get(source)?.front ?? 0;
  }

  swap(source: Source): void {
    this.#sides(source).front = this.front(source) === 0 ? 1 : 0;
  }

  /** Allocated when first asked for. */
  side(source: Source, side: number): Buffer {
    const { buffers } = this.#sides(source);
    buffers[side] ??= this.allocate(this.extentOf(source));
    return buffers[side];
  }

  /** A sparse matrix goes up one way round at a time, so a symmetric graph is never stored twice. */
  sparse(pattern: Pattern): SparseMemory<Buffer, Structure> {
    const host = this.#hostSparse.get(pattern.source);
    invariant(host, "a sparse source is read between its upload and its release");
    const write = pattern.transposed ? transposeCsrInto : copyCsrInto;
    const memory =
      this.#sparse.get(pattern) ??
      this.#device.allocateSparse(pattern, (arrays) => write(arrays, host.matrix, host.scale));
    this.#sparse.set(pattern, memory);
    return memory;
  }

  release(source: Source): void {
    for (const buffer of this.#dense.get(source)?.buffers ?? []) this.free(buffer);
    this.#dense.delete(source);
    this.#hostSparse.delete(source);
    for (const [pattern, { values, structure }] of this.#sparse) {
      if (pattern.source !== source) continue;
      this.#device.free(values);
      this.#device.freeStructure(structure);
      this.#sparse.delete(pattern);
    }
  }

  #sides(source: Source): Sides<Buffer> {
    const sides = this.#dense.get(source) ?? { buffers: [], front: 0 };
    this.#dense.set(source, sides);
    return sides;
  }
}
