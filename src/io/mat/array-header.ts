import { damaged, type Element, ElementReader, ElementType } from "./elements.js";
import { readNumbers } from "./numbers.js";

/** The class codes of arrays. Those left out, 6 to 15, are the numeric ones. */
export const ArrayClass = {
  cell: 1,
  struct: 2,
  object: 3,
  char: 4,
  sparse: 5,
  function: 16,
  opaque: 17,
} as const;

const COMPLEX_FLAG = 0x0800;
const LOGICAL_FLAG = 0x0200;
const MAX_DIMENSIONS = 64;

/** An array whose header has been read; `content` stands at what follows it. */
export interface OpenArray {
  readonly element: Element;
  readonly name: string;
  readonly arrayClass: number;
  readonly isComplex: boolean;
  readonly isLogical: boolean;
  readonly dimensions: readonly number[];
  readonly content: ElementReader;
}

export function openArray(element: Element): OpenArray {
  if (element.type !== ElementType.array)
    throw damaged(element, `an array is due, but the element has type ${element.type}`);
  const content = ElementReader.inside(element);
  const flagsElement = content.next("an array's flags");
  if (flagsElement.type !== ElementType.uint32 || flagsElement.bytes.length !== 8) {
    throw damaged(flagsElement, "an array's flags are malformed");
  }
  const [flags] = readNumbers(flagsElement);
  const arrayClass = flags & 0xff;
  if (arrayClass < ArrayClass.cell || arrayClass > ArrayClass.opaque) {
    throw damaged(flagsElement, `the array class ${arrayClass} is unknown`);
  }
  // Opaque objects (string, table, datetime) keep their shape elsewhere.
  const dimensions = arrayClass === ArrayClass.opaque ? [1, 1] : readDimensions(content.next("an array's dimensions"));
  return {
    element,
    name: decodeName(content.next("an array's name").bytes),
    arrayClass,
    isComplex: (flags & COMPLEX_FLAG) !== 0,
    isLogical: (flags & LOGICAL_FLAG) !== 0,
    dimensions,
    content,
  };
}

const nameDecoder = new TextDecoder();

export function decodeName(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  // A copy, because browsers refuse to decode shared memory.
  return nameDecoder.decode(bytes.slice(0, end < 0 ? bytes.length : end));
}

function readDimensions(element: Element): number[] {
  const sizes = readNumbers(element);
  if (sizes.length < 2 || sizes.length > MAX_DIMENSIONS)
    throw damaged(element, `an array has ${sizes.length} dimensions`);
  const dimensions = Array.from(sizes);
  if (dimensions.some((size) => size < 0 || size !== (size | 0))) {
    throw damaged(element, `an array has the shape ${dimensions.join(" x ")}`);
  }
  return dimensions;
}
