import type { Pattern } from "../../expression/source.js";
import type { CsrArrays } from "../../matrix/csr.js";
import type { Extent, Slot, Step, Target } from "../../plan/types.js";
import type { BackendName, Checkpoint } from "../session.js";

/** Writes rows `first` up to `first + rows` into `panel`, with their padding. */
export type FillRows = (panel: Float32Array, first: number, rows: number) => void;

/** Finds the memory behind what steps refer to. */
export interface Bindings<Buffer, Structure> {
  buffer(slot: Slot): Buffer;
  /** The row starts and columns of a sparse matrix. */
  structure(pattern: Pattern): Structure;
}

/** Steps bound to their buffers, ready to be replayed. */
export interface Routine {
  readonly dispatches: number;
  release(): void;
}

/** The part of a planned back end that is not shared: memory, and running steps. */
export interface Device<Buffer = unknown, Structure = unknown, Bound extends Routine = Routine> {
  readonly backend: BackendName;
  readonly adapter: string;
  readonly target: Target;
  allocate(extent: Extent, fill?: FillRows): Buffer;
  free(buffer: Buffer): void;
  /** `fill` writes the matrix. A transposed one comes in as many bands of columns as `indptr` has room for. */
  allocateSparse(pattern: Pattern, fill: (arrays: CsrArrays) => void): SparseMemory<Buffer, Structure>;
  freeStructure(structure: Structure): void;
  bind(steps: readonly Step[], bindings: Bindings<Buffer, Structure>): Promise<Bound>;
  /** Runs `times` routines, taking those of `cycle` in turn. */
  run(cycle: readonly Bound[], times: number, checkpoint: Checkpoint): Promise<void>;
  /** The arrays are valid only during `use`. */
  read<Result>(buffers: readonly Buffer[], use: (contents: readonly Float32Array[]) => Result): Promise<Result>;
  close(): void;
}

export interface SparseMemory<Buffer, Structure> {
  readonly values: Buffer;
  readonly structure: Structure;
}
