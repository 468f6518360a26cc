import type { OpenArray } from "./array-header.js";
import type { Budget } from "./budget.js";
import { damaged, type Element, ElementType } from "./elements.js";
import { allocateLike, readNumbers } from "./numbers.js";
import type { MatSparse, NumberArray } from "./types.js";

/** Turns the file's compressed columns into compressed rows. */
export function readSparse(array: OpenArray, budget: Budget): MatSparse {
  const [rows, cols] = array.dimensions;
  const rowsElement = array.content.next("a sparse matrix's row indices");
  const columnStarts = readColumnStarts(array.content.next("a sparse matrix's column starts"), cols);
  const count = columnStarts[cols];
  const rowIndices = readRowIndices(rowsElement, count, rows);
  const values = readValues(array.content.next("a sparse matrix's values"), count, array.isLogical);
  budget.spend(4 * (rows + 1) + count * (4 + values.BYTES_PER_ELEMENT), array.element);

  const indptr = new Int32Array(rows + 1);
  const indices = new Int32Array(count);
  const data = allocateLike(values, count);
  for (let p = 0; p < count; p++) indptr[rowIndices[p]]++;
  for (let i = 1; i <= rows; i++) indptr[i] += indptr[i - 1];
  // Filling each row from its end leaves its columns ascending and `indptr` at its start.
  for (let j = cols - 1; j >= 0; j--) {
    for (let p = columnStarts[j + 1] - 1; p >= columnStarts[j]; p--) {
      const slot = --indptr[rowIndices[p]];
      indices[slot] = j;
      data[slot] = values[p];
    }
  }
  return { rows, cols, indptr, indices, data };
}

function readColumnStarts(element: Element, cols: number): NumberArray {
  const starts = readNumbers(element);
  if (starts.length !== cols + 1)
    throw damaged(element, `a sparse matrix of ${cols} columns has ${starts.length} column starts`);
  for (let j = 0; j <= cols; j++) {
    const isInOrder = j === 0 ? starts[j] === 0 : Number.isInteger(starts[j]) && starts[j] >= starts[j - 1];
    if (!isInOrder)
      throw damaged(element, `column start ${j} of a sparse matrix is ${starts[j]}, which is out of order`);
  }
  return starts;
}

function readRowIndices(element: Element, count: number, rows: number): NumberArray {
  const indices = readNumbers(element);
  if (indices.length < count)
    throw damaged(element, `a sparse matrix of ${count} entries has ${indices.length} row indices`);
  for (let p = 0; p < count; p++) {
    const row = indices[p];
    if (row !== row >>> 0 || row >= rows)
      throw damaged(element, `a sparse matrix of ${rows} rows has the row index ${row}`);
  }
  return indices;
}

function readValues(element: Element, count: number, isLogical: boolean): NumberArray {
  // MATLAB tags the values of a logical sparse matrix as doubles, yet writes one byte for each.
  const { length } = element.bytes;
  const isMistagged = isLogical && element.type === ElementType.double && (length < 8 * count || length % 8 !== 0);
  const values = isMistagged ? element.bytes : readNumbers(element);
  if (values.length < count) throw damaged(element, `a sparse matrix of ${count} entries has ${values.length} values`);
  return values;
}
