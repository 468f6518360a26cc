import type { CsrMatrix, DenseMatrix } from "../../matrix/types.js";

export type NumberArray =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

export type MatDense = DenseMatrix<NumberArray>;
export type MatSparse = CsrMatrix<NumberArray, Int32Array>;

/** A variable, a cell or a field: a matrix, text, a cell array or a struct. */
export type MatValue = MatDense | MatSparse | string | MatValue[] | { [field: string]: MatValue };

/** What a variable can be asked to be, and the type it then has. */
export interface MatKinds {
  /** A dense or sparse matrix. */
  matrix: MatDense | MatSparse;
  /** A dense matrix, such as a column of labels. */
  dense: MatDense;
  /** A row or column of cells that each hold a matrix, such as the views of a data set. */
  matrices: (MatDense | MatSparse)[];
  /** A row or column of cells that each hold text, or a character array of several rows. */
  strings: string[];
  any: MatValue;
}

export type KindsByName = Readonly<Record<string, keyof MatKinds>>;

export interface MatOptions {
  /** Read only these variables, and check that each is there and of the kind given. */
  readonly variables?: KindsByName;
  /** The most memory that reading may ask for, decompression included. Default: 2 GiB. */
  readonly maxBytes?: number;
}
