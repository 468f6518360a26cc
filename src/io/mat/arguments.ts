import { describeValue, InputError, OptionError } from "../../matrix/errors.js";
import { KINDS } from "./kinds.js";
import type { MatOptions } from "./types.js";

/** Always a plain Uint8Array: the `slice` of a Node Buffer does not copy, and the reader relies on copies. */
export function toBytes(input: Uint8Array | ArrayBuffer): Uint8Array {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  // Unlike instanceof, this also knows a buffer from another frame.
  if (Object.prototype.toString.call(input).endsWith("ArrayBuffer]")) return new Uint8Array(input);
  throw new InputError(
    "invalid-file",
    `readMat: the file's bytes must be a Uint8Array or an ArrayBuffer, but got ${describeValue(input)}; ` +
      "pass readFileSync(path) or await file.arrayBuffer()",
  );
}

export function checkOptions(options: MatOptions): void {
  if (!isRecord(options)) throw invalid("options must be an object", options);
  const { variables, maxBytes, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) {
    throw new OptionError(
      "unknown-option",
      `readMat: there is no option "${unknown}"; the options are variables and maxBytes`,
    );
  }
  if (maxBytes !== undefined && !(typeof maxBytes === "number" && maxBytes > 0)) {
    throw invalid("maxBytes must be a positive number", maxBytes);
  }
  if (variables === undefined) return;
  if (!isRecord(variables)) throw invalid('variables must be an object such as { X: "matrix" }', variables);
  for (const [name, kind] of Object.entries(variables)) {
    if (!Object.hasOwn(KINDS, kind))
      throw invalid(`variables.${name} must be one of ${Object.keys(KINDS).join(", ")}`, kind);
  }
}

function isRecord(value: unknown): boolean {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function invalid(rule: string, value: unknown): OptionError {
  return new OptionError("invalid-option", `readMat: ${rule}, but got ${describeValue(value)}`);
}
