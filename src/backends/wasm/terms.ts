import type { Elementwise } from "../../expression/elementwise.js";
import type { Access, Term } from "../../plan/types.js";
import { TermCode } from "./assembly/codes.js";

export const functionCodes: Readonly<Record<Elementwise, TermCode>> = {
  add: TermCode.Add,
  sub: TermCode.Sub,
  mul: TermCode.Mul,
  div: TermCode.Div,
  min: TermCode.Min,
  max: TermCode.Max,
  pow: TermCode.Pow,
  less: TermCode.Less,
  equal: TermCode.Equal,
  abs: TermCode.Abs,
  sign: TermCode.Sign,
  sqrt: TermCode.Sqrt,
  exp: TermCode.Exp,
  log: TermCode.Log,
  select: TermCode.Select,
};

const accessCodes: Readonly<Record<Access, TermCode>> = {
  full: TermCode.Full,
  column: TermCode.Column,
  row: TermCode.Row,
  scalar: TermCode.Scalar,
};

export function bitsOf(value: number): number {
  return new Uint32Array(Float32Array.of(value).buffer)[0];
}

/** The words of a `Term` in assembly/step.ts. A product lies in the output by the time the chain runs. */
export function termWords(term: Term, operands: readonly number[], output: number): number[] {
  switch (term.kind) {
    case "operand":
      return [accessCodes[term.access], operands[term.operand], 0, 0, 0];
    case "product":
      return [TermCode.Full, output, 0, 0, 0];
    case "fold":
      return [TermCode.Fold, operands[term.operand], functionCodes[term.fold], term.slices, 0];
    case "constant":
      return [TermCode.Constant, 0, 0, 0, bitsOf(term.value)];
    case "apply": {
      const [x, y = x, z = x] = term.terms;
      return [functionCodes[term.fn], x, y, z, 0];
    }
  }
}
