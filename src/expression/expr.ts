import type { Shape } from "../matrix/types.js";
import type { Elementwise, Fold } from "./elementwise.js";
import { type Form, formOf, type Primitive } from "./primitives.js";
import type { Pattern, Source } from "./source.js";

export type Operand = Expr | number;

/** A lazy matrix. Its methods only record what is to be computed, and check the shapes. A scalar is 1 x 1. */
export class Expr implements Form {
  readonly rows: number;
  readonly cols: number;
  /** Set if the value is sparse. */
  readonly pattern?: Pattern;
  readonly primitive: Primitive;
  readonly operands: readonly Expr[];
  #transposed?: Expr;

  constructor(primitive: Primitive, operands: readonly Expr[] = []) {
    ({ rows: this.rows, cols: this.cols, pattern: this.pattern } = formOf(primitive, operands));
    this.primitive = primitive;
    this.operands = operands;
  }

  get T(): Expr {
    if (!this.#transposed) {
      this.#transposed = new Expr({ kind: "transpose" }, [this]);
      this.#transposed.#transposed = this;
    }
    return this.#transposed;
  }

  /** The matrix product. Brackets are kept as written. */
  dot(other: Expr): Expr {
    return new Expr({ kind: "product" }, [this, other]);
  }

  add(other: Operand): Expr {
    return map("add", this, other);
  }
  sub(other: Operand): Expr {
    return map("sub", this, other);
  }
  mul(other: Operand): Expr {
    return map("mul", this, other);
  }
  div(other: Operand): Expr {
    return map("div", this, other);
  }
  min(other: Operand): Expr {
    return map("min", this, other);
  }
  max(other: Operand): Expr {
    return map("max", this, other);
  }
  pow(exponent: number): Expr {
    return map("pow", this, exponent);
  }
  /** 1 where this is the smaller, else 0. */
  less(other: Operand): Expr {
    return map("less", this, other);
  }
  equal(other: Operand): Expr {
    return map("equal", this, other);
  }
  abs(): Expr {
    return map("abs", this);
  }
  sign(): Expr {
    return map("sign", this);
  }
  sqrt(): Expr {
    return map("sqrt", this);
  }
  exp(): Expr {
    return map("exp", this);
  }
  log(): Expr {
    return map("log", this);
  }
  square(): Expr {
    return this.mul(this);
  }

  /** A column with one value for each row. */
  reduceRows(fold: Fold): Expr {
    return new Expr({ kind: "reduceRows", fold }, [this]);
  }
  /** A row with one value for each column. */
  reduceColumns(fold: Fold): Expr {
    return this.T.reduceRows(fold).T;
  }
  /** A scalar. */
  reduce(fold: Fold): Expr {
    if (this.rows < this.cols) return this.T.reduce(fold);
    return this.pattern || this.cols > NARROW_COLUMNS
      ? this.reduceRows(fold).reduceColumns(fold)
      : this.reduceColumns(fold).reduceRows(fold);
  }
  rowSums(): Expr {
    return this.reduceRows("add");
  }
  columnSums(): Expr {
    return this.reduceColumns("add");
  }
  sum(): Expr {
    return this.reduce("add");
  }

  columns(first: number, count: number): Expr {
    return new Expr({ kind: "columns", first, count }, [this]);
  }
  join(other: Expr): Expr {
    return new Expr({ kind: "join" }, [this, other]);
  }
}

/** Up to this width, one invocation can finish a whole reduction from its column sums, which saves a dispatch. */
const NARROW_COLUMNS = 64;

export function input(source: Source): Expr {
  return new Expr({ kind: "input", source });
}

export function constant(value: number, shape: Shape = { rows: 1, cols: 1 }): Expr {
  return new Expr({ kind: "constant", value, shape });
}

/** `chosen` where `condition` is not 0, else `otherwise`. Both are computed. */
export function select(condition: Expr, chosen: Operand, otherwise: Operand): Expr {
  return map("select", condition, chosen, otherwise);
}

function map(fn: Elementwise, ...operands: Operand[]): Expr {
  return new Expr(
    { kind: "map", fn },
    operands.map((operand) => (typeof operand === "number" ? constant(operand) : operand)),
  );
}
