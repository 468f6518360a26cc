import { canonicalCsr } from "./csr.js";
import { describeValue, InputError } from "./errors.js";
import type { Csr, DenseMatrix, Matrix, Shape } from "./types.js";

const FORMS = "an array of rows, a dense { rows, cols, data } or a CSR { rows, cols, indptr, indices, data }";
const MAX_DIMENSION = 2 ** 31 - 2;

type Fields = Readonly<Record<string, unknown>>;

/**
 * Checks the structure of whatever a caller passed as a matrix. Typed arrays are shared, not copied.
 * `name` starts each message, as in "nmf: X".
 */
export function parseMatrix(input: unknown, name: string): Matrix {
  if (Array.isArray(input)) return parseRows(input, name);
  if (typeof input !== "object" || input === null || !("data" in input)) {
    throw new InputError("not-a-matrix", `${name} must be ${FORMS}, but it is ${describeValue(input)}.`);
  }
  const fields = input as Fields;
  const shape = { rows: parseDimension(fields, "rows", name), cols: parseDimension(fields, "cols", name) };
  return fields.indptr === undefined && fields.indices === undefined
    ? parseDense(fields, shape, name)
    : parseCsr(fields, shape, name);
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function emptyMatrix(name: string, what: string): InputError {
  return new InputError("empty-matrix", `${name} has no ${what}; pass at least one row and one column.`);
}

function toNumber(value: unknown, where: () => string): number {
  if (typeof value === "number") return value;
  if (typeof value === "bigint") return Number(value);
  throw new InputError(
    "not-a-matrix",
    `${where()} is ${describeValue(value)}, not a number; convert it or fill it in.`,
  );
}

function parseRows(input: readonly unknown[], name: string): DenseMatrix {
  if (input.length === 0) throw emptyMatrix(name, "rows");
  const rows = Array.from(input, (row, index) => {
    if (isList(row)) return row;
    throw new InputError(
      "not-a-matrix",
      `${name}[${index}] is ${describeValue(row)}, not a row of numbers; pass ${FORMS}.`,
    );
  });
  const cols = rows[0].length;
  const ragged = rows.findIndex((row) => row.length !== cols);
  if (ragged >= 0) {
    throw new InputError(
      "ragged-matrix",
      `${name} is ragged: row ${ragged} has ${rows[ragged].length} values and row 0 has ${cols}; give every row the same length.`,
    );
  }
  if (cols === 0) throw emptyMatrix(name, "columns");
  const data = new Float64Array(rows.length * cols);
  rows.forEach((values, row) => {
    for (let col = 0; col < cols; col++) {
      const value = values[col];
      data[row * cols + col] = typeof value === "number" ? value : toNumber(value, () => `${name}[${row}, ${col}]`);
    }
  });
  return { rows: rows.length, cols, data };
}

function parseDimension(fields: Fields, field: "rows" | "cols", name: string): number {
  const size = fields[field];
  if (size === 0) throw emptyMatrix(name, field === "rows" ? "rows" : "columns");
  if (typeof size === "number" && Number.isInteger(size) && size > 0 && size <= MAX_DIMENSION) return size;
  throw new InputError(
    "not-a-matrix",
    `${name}.${field} must be a whole number from 1 to ${MAX_DIMENSION}, but it is ${describeValue(size)}; pass ${FORMS}.`,
  );
}

function parseNumbers(list: unknown, name: string, code: "not-a-matrix" | "malformed-csr"): ArrayLike<number> {
  if (!isList(list)) {
    throw new InputError(code, `${name} must be an array or a typed array, but it is ${describeValue(list)}.`);
  }
  if (ArrayBuffer.isView(list) && typeof list[0] !== "bigint") return list as ArrayLike<number>;
  const numbers = new Float64Array(list.length);
  for (let at = 0; at < list.length; at++) {
    const value = list[at];
    numbers[at] = typeof value === "number" ? value : toNumber(value, () => `${name}[${at}]`);
  }
  return numbers;
}

function parseDense(fields: Fields, { rows, cols }: Shape, name: string): DenseMatrix {
  const data = parseNumbers(fields.data, `${name}.data`, "not-a-matrix");
  if (data.length !== rows * cols) {
    throw new InputError(
      "wrong-shape",
      `${name} is ${rows} x ${cols} and needs ${rows * cols} values, but its data has ${data.length}; check rows and cols.`,
    );
  }
  return { rows, cols, data };
}

function asInt32(list: ArrayLike<number>): Int32Array {
  return list instanceof Int32Array ? list : new Int32Array(list);
}

/** Columns may be unsorted or repeated, as in SciPy: repeats add up. */
function parseCsr(fields: Fields, { rows, cols }: Shape, name: string): Csr {
  const [indptr, indices, data] = ["indptr", "indices", "data"].map((field) =>
    parseNumbers(fields[field], `${name}.${field}`, "malformed-csr"),
  );
  const malformed = (problem: string): InputError =>
    new InputError("malformed-csr", `${name} is not valid CSR: ${problem}.`);

  if (indptr.length !== rows + 1) {
    const hint = indptr.length === cols + 1 ? "it looks like CSC, so convert it to CSR" : "check rows";
    throw malformed(`indptr has ${indptr.length} entries, and ${rows} rows need ${rows + 1}; ${hint}`);
  }
  if (indices.length !== data.length) {
    throw malformed(`indices has ${indices.length} entries and data has ${data.length}; give one column per value`);
  }
  if (indptr[0] !== 0) throw malformed(`indptr[0] is ${indptr[0]}; count positions from 0`);
  for (let row = 1; row <= rows; row++) {
    if (!Number.isInteger(indptr[row]) || indptr[row] < indptr[row - 1]) {
      throw malformed(`indptr[${row}] is ${indptr[row]} after ${indptr[row - 1]}; use whole numbers that never fall`);
    }
  }
  if (indptr[rows] !== data.length) {
    throw malformed(`indptr ends at ${indptr[rows]} and data has ${data.length} values; end it at their number`);
  }
  let sorted = true;
  for (let row = 0; row < rows; row++) {
    for (let at = indptr[row], end = indptr[row + 1], previous = -1; at < end; at++) {
      const col = indices[at];
      if (col !== (col | 0) || col < 0 || col >= cols) {
        throw malformed(`indices[${at}], in row ${row}, is ${col}; use whole numbers from 0 to ${cols - 1}`);
      }
      if (col <= previous) sorted = false;
      previous = col;
    }
  }
  const matrix = { rows, cols, indptr: asInt32(indptr), indices: asInt32(indices), data };
  return sorted ? matrix : canonicalCsr(matrix, (first, second) => first + second);
}
