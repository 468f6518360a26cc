import type { OpenArray } from "./array-header.js";
import type { Budget } from "./budget.js";
import { damaged, type Element, ElementType } from "./elements.js";
import { readNumbers } from "./numbers.js";

const MAX_CODE_POINT = 0x10ffff;
// Decoding goes through an array of one-character strings, at a pointer each.
const WORKING_BYTES_PER_BYTE = 16;
// Longer text would come near the engines' limits on the length of an array.
const MAX_TEXT_BYTES = 2 ** 26;

const utf8Decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function isTextTooLong({ content }: OpenArray): boolean {
  return content.remaining > MAX_TEXT_BYTES;
}

/** One string for a single row of characters, else a string per row. */
export function readText({ dimensions: [rows, cols], content }: OpenArray, budget: Budget): string | string[] {
  const element = content.next("the characters of a text");
  if (rows <= 1 && element.bytes.length === 0) return "";
  budget.spend(element.bytes.length * WORKING_BYTES_PER_BYTE, element);
  if (rows > 1) budget.spendOnValues(rows, element);
  const lines = readLines(element, rows, cols);
  return rows === 1 ? lines[0] : lines;
}

function readLines(element: Element, rows: number, cols: number): string[] {
  const { type, bytes } = element;
  const count = rows * cols;
  // Writers disagree on what the shape counts: bytes (Octave), UTF-16 units (MATLAB) or code points (SciPy).
  if (type === ElementType.utf8 && bytes.length === count) {
    return splitRows(bytes, rows, cols).map((row) => utf8Decoder.decode(Uint8Array.from(row)));
  }
  const text = type === ElementType.utf8 ? utf8Decoder.decode(bytes.slice()) : decodeCodes(element);
  const characters = text.length === count ? text : Array.from(text);
  if (characters.length !== count)
    throw damaged(element, `a ${rows} x ${cols} text has ${characters.length} characters`);
  return rows === 1 ? [text] : splitRows(characters, rows, cols).map((row) => row.join(""));
}

function decodeCodes(element: Element): string {
  return Array.from(readNumbers(element), (code) => {
    if (code !== code >>> 0 || code > MAX_CODE_POINT) throw damaged(element, `${code} is not a character`);
    return String.fromCodePoint(code);
  }).join("");
}

function splitRows<Item>(columnMajor: ArrayLike<Item>, rows: number, cols: number): Item[][] {
  return Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => columnMajor[j * rows + i]));
}
