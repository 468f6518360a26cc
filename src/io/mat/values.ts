import { ArrayClass, decodeName, type OpenArray, openArray } from "./array-header.js";
import type { Budget } from "./budget.js";
import { readDense } from "./dense.js";
import { damaged, type Element, ElementType, TAG_BYTES } from "./elements.js";
import { emptyRecord, type Member, Refusal, setMember } from "./members.js";
import { readNumbers } from "./numbers.js";
import { readSparse } from "./sparse.js";
import { isTextTooLong, readText } from "./text.js";
import type { MatValue } from "./types.js";

const MAX_DEPTH = 64;

interface Context {
  /** The array as MATLAB would name it, such as `s.views{2}`. */
  readonly path: string;
  readonly depth: number;
  readonly budget: Budget;
}

export function readValue(array: OpenArray, context: Context): Member {
  const reason = reasonToRefuse(array, context.depth);
  if (reason) return new Refusal(context.path, reason);
  switch (array.arrayClass) {
    case ArrayClass.cell:
      return readCells(array, context);
    case ArrayClass.struct:
      return readStructs(array, context);
    case ArrayClass.char:
      return readText(array, context.budget);
    case ArrayClass.sparse:
      return readSparse(array, context.budget);
    default:
      return readDense(array, context.budget);
  }
}

function reasonToRefuse(array: OpenArray, depth: number): string | undefined {
  const { arrayClass, dimensions } = array;
  if (arrayClass === ArrayClass.function) return "is a function handle, which cannot be read; save its results instead";
  if (arrayClass === ArrayClass.object || arrayClass === ArrayClass.opaque) {
    return "is a MATLAB object (such as a table or a string array), which cannot be read; convert it with table2array, cellstr or struct and save it again";
  }
  if (array.isComplex) return "is complex, and only real arrays can be read; save its abs or real part instead";
  if (dimensions.slice(2).some((size) => size !== 1)) {
    return `is ${dimensions.join(" x ")}, and only two dimensions can be read; reshape it to one sample per row and save it again`;
  }
  if (arrayClass === ArrayClass.char && isTextTooLong(array)) return "is a text of over 64 MiB; save it in pieces";
  if (depth > MAX_DEPTH) return `is nested more than ${MAX_DEPTH} deep; save it as a variable of its own`;
  return undefined;
}

function readCells(array: OpenArray, context: Context): MatValue[] {
  reserveMembers(array, 1, context.budget);
  return arrange(array, (index) => readMember(array.content.next("a cell"), `{${index + 1}}`, context));
}

function readStructs(array: OpenArray, context: Context): MatValue {
  const fields = readFieldNames(array, context.budget);
  reserveMembers(array, fields.length, context.budget);
  const readStruct = (subscript: string): MatValue => {
    const struct = emptyRecord();
    for (const field of fields) {
      setMember(struct, field, readMember(array.content.next("a field"), `${subscript}.${field}`, context));
    }
    return struct;
  };
  const [rows, cols] = array.dimensions;
  return rows * cols === 1 ? readStruct("") : arrange(array, (index) => readStruct(`(${index + 1})`));
}

function readFieldNames({ content }: OpenArray, budget: Budget): string[] {
  const [width] = readNumbers(content.next("the length of a struct's field names"));
  const names = content.next("a struct's field names");
  if (names.bytes.length === 0) return [];
  const count = names.bytes.length / width;
  if (!Number.isInteger(count) || count < 1) {
    throw damaged(names, `${names.bytes.length} bytes cannot hold field names of ${width} bytes`);
  }
  budget.spendOnValues(count, names);
  return Array.from({ length: count }, (_, i) => decodeName(names.bytes.subarray(i * width, (i + 1) * width)));
}

function reserveMembers(
  { dimensions: [rows, cols], content, element }: OpenArray,
  perItem: number,
  budget: Budget,
): void {
  const count = rows * cols * perItem;
  if (count * TAG_BYTES > content.remaining) {
    throw damaged(element, `${count} cells or fields are claimed, more than ${content.remaining} bytes can hold`);
  }
  // A struct without fields takes no room in the file, but still makes an object.
  budget.spendOnValues(Math.max(count, rows * cols), element);
}

function readMember(element: Element, subscript: string, { path, depth, budget }: Context): Member {
  // A cell or field that was never assigned is a bare tag, and means [].
  if (element.type === ElementType.array && element.bytes.length === 0) {
    return { rows: 0, cols: 0, data: new Float64Array(0) };
  }
  return readValue(openArray(element), { path: path + subscript, depth: depth + 1, budget });
}

/** Reads items in the file's column-major order: a row or a column into a flat array, a grid into an array of rows. */
function arrange({ dimensions: [rows, cols] }: OpenArray, readItem: (index: number) => Member): MatValue[] {
  const isFlat = rows <= 1 || cols <= 1;
  const lines = Array.from({ length: isFlat ? 1 : rows }, (): MatValue[] => []);
  for (let index = 0; index < rows * cols; index++) {
    const line = lines[index % lines.length];
    setMember(line, line.length, readItem(index));
  }
  return isFlat ? lines[0] : lines;
}
