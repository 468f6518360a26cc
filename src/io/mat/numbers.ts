import { damaged, type Element, ElementType, viewOf } from "./elements.js";
import type { NumberArray } from "./types.js";

interface NumberArrayClass {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): NumberArray;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): NumberArray;
}

const ARRAY_CLASSES: Readonly<Record<number, NumberArrayClass | undefined>> = {
  [ElementType.int8]: Int8Array,
  [ElementType.uint8]: Uint8Array,
  [ElementType.int16]: Int16Array,
  [ElementType.uint16]: Uint16Array,
  [ElementType.int32]: Int32Array,
  [ElementType.uint32]: Uint32Array,
  [ElementType.single]: Float32Array,
  [ElementType.double]: Float64Array,
  [ElementType.int64]: Float64Array,
  [ElementType.uint64]: Float64Array,
  [ElementType.utf16]: Uint16Array,
  [ElementType.utf32]: Uint32Array,
};

const HOST_IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** The numbers in an element, in the type they are stored in. The result may be a view of the caller's bytes. */
export function readNumbers(element: Element): NumberArray {
  const { type, bytes, littleEndian } = element;
  const TypedArray = ARRAY_CLASSES[type];
  if (!TypedArray) throw damaged(element, `numbers are due, but the element has type ${type}`);
  const width = TypedArray.BYTES_PER_ELEMENT;
  if (bytes.length % width !== 0) throw damaged(element, `${bytes.length} bytes cannot hold numbers of ${width} bytes`);
  if (type === ElementType.int64 || type === ElementType.uint64) return readLongIntegers(element);

  const needsSwap = width > 1 && littleEndian !== HOST_IS_LITTLE_ENDIAN;
  const usable = needsSwap || bytes.byteOffset % width !== 0 ? bytes.slice() : bytes;
  if (needsSwap) swapByteOrder(usable, width);
  return new TypedArray(usable.buffer, usable.byteOffset, usable.length / width);
}

export function allocateLike(numbers: NumberArray, length: number): NumberArray {
  return new (numbers.constructor as NumberArrayClass)(length);
}

function readLongIntegers({ type, bytes, littleEndian }: Element): Float64Array {
  const view = viewOf(bytes);
  const numbers = new Float64Array(bytes.length / 8);
  for (let i = 0; i < numbers.length; i++) {
    const value =
      type === ElementType.int64 ? view.getBigInt64(8 * i, littleEndian) : view.getBigUint64(8 * i, littleEndian);
    numbers[i] = Number(value);
  }
  return numbers;
}

function swapByteOrder(bytes: Uint8Array, width: number): void {
  for (let start = 0; start < bytes.length; start += width) {
    for (let left = start, right = start + width - 1; left < right; left++, right--) {
      const byte = bytes[left];
      bytes[left] = bytes[right];
      bytes[right] = byte;
    }
  }
}
