// The records that ../encode.ts writes. Each field is one 32-bit word, in the order given here.

@unmanaged
export class Matrix {
  data: usize = 0;
  rows: i32 = 0;
  cols: i32 = 0;
  /** Bytes from one row to the next. */
  pitch: usize = 0;

  @inline row(index: i32): usize {
    return this.data + <usize>index * this.pitch;
  }

  @inline get vectors(): i32 {
    return (this.cols + 3) >> 2;
  }
}

/** A CSR matrix, cut into `bands` of columns that are stored one after another, each with its own row starts. */
@unmanaged
export class Structure {
  starts: usize = 0;
  columns: usize = 0;
  rows: i32 = 0;
  bands: i32 = 0;

  @inline start(band: i32, row: i32): i32 {
    return load<i32>(this.starts + ((<usize>(band * (this.rows + 1) + row)) << 2));
  }
}

/** Followed by `length` terms. */
@unmanaged
export class Chain {
  length: i32 = 0;
  rows: i32 = 0;
  cols: i32 = 0;
  /** 1 if rows of this width follow one another with no gap, so that many can be taken as one run. */
  packed: i32 = 0;

  @inline term(index: i32): Term {
    return changetype<Term>(changetype<usize>(this) + offsetof<Chain>() + index * offsetof<Term>());
  }
}

@unmanaged
export class Term {
  code: i32 = 0;
  /** Earlier terms, for a function. A matrix, a function's code and a count of slices, for a fold. A matrix, for a load. */
  x: i32 = 0;
  y: i32 = 0;
  z: i32 = 0;
  value: f32 = 0;
}

/** What `first`, `second` and `setting` mean is up to each kernel. */
@unmanaged
export class Step {
  kernel: i32 = 0;
  tasks: i32 = 0;
  rowsPerTask: i32 = 0;
  firstRow: i32 = 0;
  firstScanned: i32 = 0;
  setting: i32 = 0;
  first: i32 = 0;
  second: i32 = 0;
  third: i32 = 0;
  chain: Chain = changetype<Chain>(0);
  output: Matrix = changetype<Matrix>(0);
  a: Matrix = changetype<Matrix>(0);
  b: Matrix = changetype<Matrix>(0);
  c: Matrix = changetype<Matrix>(0);
  d: Matrix = changetype<Matrix>(0);
}
