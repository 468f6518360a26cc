export interface Shape {
  readonly rows: number;
  readonly cols: number;
}

/** A row-major matrix: entry (i, j) is `data[i * cols + j]`. */
export interface DenseMatrix<Data extends ArrayLike<number | bigint> = ArrayLike<number>> extends Shape {
  readonly data: Data;
}

/** Compressed sparse rows: row i holds `data[p]` in column `indices[p]`, for p from `indptr[i]` up to `indptr[i + 1]`. */
export interface CsrMatrix<
  Data extends ArrayLike<number | bigint> = ArrayLike<number>,
  Index extends ArrayLike<number | bigint> = ArrayLike<number>,
> extends Shape {
  readonly indptr: Index;
  readonly indices: Index;
  readonly data: Data;
}

/** Every form in which a caller may pass a matrix. Rows are samples. */
export type MatrixInput =
  | readonly ArrayLike<number>[]
  | DenseMatrix<ArrayLike<number | bigint>>
  | CsrMatrix<ArrayLike<number | bigint>, ArrayLike<number | bigint>>;

export type FloatArray = Float32Array | Float64Array;

/** A dense matrix that partwise made, and may write to. */
export type Dense = DenseMatrix<FloatArray>;

/** A checked sparse matrix: the columns of each row are ascending and distinct. */
export type Csr = CsrMatrix<ArrayLike<number>, Int32Array>;

/** A checked matrix. It may share its arrays with the caller, so it is never written to. */
export type Matrix = DenseMatrix | Csr;

export function isSparse(matrix: Matrix): matrix is Csr {
  return "indptr" in matrix;
}
