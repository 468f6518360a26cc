import { InputError } from "../../matrix/errors.js";
import { checkOptions, toBytes } from "./arguments.js";
import { openArray } from "./array-header.js";
import { Budget } from "./budget.js";
import { inflateArray, previewArray } from "./compressed.js";
import { ElementType } from "./elements.js";
import { openFile } from "./file-header.js";
import { checkKind } from "./kinds.js";
import { emptyRecord, setMember } from "./members.js";
import type { KindsByName, MatKinds, MatOptions, MatValue } from "./types.js";
import { readValue } from "./values.js";

const DEFAULT_MAX_BYTES = 2 ** 31;
const MAX_NAMES_LISTED = 20;

/**
 * Reads the named variables of a MATLAB v5, v6 or v7 file, each checked against its kind and typed by it.
 *
 * @example
 * const { X, Y } = readMat(bytes, { variables: { X: "matrix", Y: "dense" } });
 */
export function readMat<const Variables extends KindsByName>(
  bytes: Uint8Array | ArrayBuffer,
  options: MatOptions & { readonly variables: Variables },
): { -readonly [Name in keyof Variables]: MatKinds[Variables[Name]] };
/**
 * Reads every variable of a MATLAB v5, v6 or v7 file. One that is not supported (complex, three-dimensional, an
 * object) is left out of `Object.keys`, and throws an `InputError` when it is accessed.
 */
export function readMat(bytes: Uint8Array | ArrayBuffer, options?: MatOptions): Record<string, MatValue>;
export function readMat(bytes: Uint8Array | ArrayBuffer, options: MatOptions = {}): Record<string, MatValue> {
  checkOptions(options);
  const { variables: wanted, maxBytes = DEFAULT_MAX_BYTES } = options;
  const file = openFile(toBytes(bytes));
  const budget = new Budget(maxBytes);
  const variables = emptyRecord();
  const names = new Set<string>();

  while (file.remaining > 0) {
    const element = file.next("a variable");
    const preview = element.type === ElementType.compressed ? previewArray(element) : undefined;
    const { name } = openArray(preview ?? element);
    // MATLAB keeps the insides of objects in a nameless array at the end.
    if (name === "") continue;
    names.add(name);
    if (wanted && !Object.hasOwn(wanted, name)) continue;
    budget.spendOnValues(1, element);
    const array = openArray(preview ? inflateArray(element, preview, budget) : element);
    setMember(variables, name, readValue(array, { path: name, depth: 0, budget }));
  }

  for (const [name, kind] of Object.entries(wanted ?? {})) {
    if (!names.has(name)) throw missingVariable(name, [...names]);
    checkKind(name, variables[name], kind);
  }
  return variables;
}

function missingVariable(name: string, names: readonly string[]): InputError {
  const listed = names.slice(0, MAX_NAMES_LISTED).join(", ") + (names.length > MAX_NAMES_LISTED ? ", …" : "");
  return new InputError(
    "invalid-file",
    `readMat: the file has no variable named ${name}; it holds ${listed || "none"}`,
  );
}
