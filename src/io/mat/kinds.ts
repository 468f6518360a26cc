import { InputError } from "../../matrix/errors.js";
import type { MatDense, MatKinds, MatSparse, MatValue } from "./types.js";

interface Kind {
  readonly description: string;
  readonly accepts: (value: MatValue) => boolean;
}

export const KINDS: Readonly<Record<keyof MatKinds, Kind>> = {
  matrix: { description: "a matrix", accepts: isMatrix },
  dense: { description: "a dense matrix", accepts: (value) => isMatrix(value) && !("indptr" in value) },
  matrices: { description: "a list of matrices", accepts: (value) => Array.isArray(value) && value.every(isMatrix) },
  strings: {
    description: "a list of strings",
    accepts: (value) => Array.isArray(value) && value.every((item) => typeof item === "string"),
  },
  any: { description: "anything", accepts: () => true },
};

export function checkKind(name: string, value: MatValue, kind: keyof MatKinds): void {
  if (KINDS[kind].accepts(value)) return;
  const [fittingKind] = Object.entries(KINDS).filter(([, { accepts }]) => accepts(value))[0];
  throw new InputError(
    "wrong-shape",
    `readMat: ${name} is ${describeMatValue(value)}, not ${KINDS[kind].description}; ask for it as "${fittingKind}"`,
  );
}

// A struct may have a field named `data`, but a field is never a bare typed array.
function isMatrix(value: MatValue): value is MatDense | MatSparse {
  return typeof value === "object" && ArrayBuffer.isView(Object.getOwnPropertyDescriptor(value, "data")?.value);
}

function describeMatValue(value: MatValue): string {
  if (typeof value === "string") return "text";
  if (Array.isArray(value)) return `a list of length ${value.length}`;
  if (!isMatrix(value)) return "a struct";
  return `a ${"indptr" in value ? "sparse" : "dense"} ${value.rows} x ${value.cols} matrix`;
}
