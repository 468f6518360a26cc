import type { OpenArray } from "./array-header.js";
import type { Budget } from "./budget.js";
import { damaged } from "./elements.js";
import { allocateLike, readNumbers } from "./numbers.js";
import type { MatDense, NumberArray } from "./types.js";

// Few enough columns that the cache keeps a line of each while the rows go by.
const COLUMNS_PER_BAND = 32;

export function readDense({ dimensions: [rows, cols], content }: OpenArray, budget: Budget): MatDense {
  const element = content.next("a matrix's values");
  budget.spend(element.bytes.length, element);
  const values = readNumbers(element);
  if (values.length !== rows * cols) throw damaged(element, `a ${rows} x ${cols} matrix has ${values.length} values`);
  return { rows, cols, data: toRowMajor(values, rows, cols) };
}

function toRowMajor(columnMajor: NumberArray, rows: number, cols: number): NumberArray {
  if (rows <= 1 || cols <= 1) return columnMajor.slice();
  const rowMajor = allocateLike(columnMajor, columnMajor.length);
  for (let bandStart = 0; bandStart < cols; bandStart += COLUMNS_PER_BAND) {
    const bandEnd = Math.min(bandStart + COLUMNS_PER_BAND, cols);
    for (let i = 0; i < rows; i++) {
      for (let j = bandStart; j < bandEnd; j++) rowMajor[i * cols + j] = columnMajor[j * rows + i];
    }
  }
  return rowMajor;
}
