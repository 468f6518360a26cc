import type { Shape } from "../matrix/types.js";

/** The positions at which a sparse matrix stores values. Two expressions share a pattern if they hold the same object. */
export class Pattern implements Shape {
  readonly rows: number;
  readonly cols: number;
  readonly source: Source;
  readonly stored: number;
  readonly transposed: boolean;
  readonly T: Pattern;

  constructor(source: Source, stored: number, transposeOf?: Pattern) {
    this.transposed = transposeOf !== undefined;
    this.rows = this.transposed ? source.cols : source.rows;
    this.cols = this.transposed ? source.rows : source.cols;
    this.source = source;
    this.stored = stored;
    this.T = transposeOf ?? new Pattern(source, stored, this);
  }
}

let sourcesMade = 0;

/** Names a matrix that a back end holds. The values are the back end's business. */
export class Source implements Shape {
  readonly id = sourcesMade++;
  readonly rows: number;
  readonly cols: number;
  /** Whether the values change between runs of a program. Work on the other sources is done once. */
  readonly varies: boolean;
  readonly pattern?: Pattern;

  constructor({ rows, cols }: Shape, { varies = false, stored }: { varies?: boolean; stored?: number } = {}) {
    this.rows = rows;
    this.cols = cols;
    this.varies = varies;
    if (stored !== undefined) this.pattern = new Pattern(this, stored);
  }
}
