import type { Elementwise } from "../../expression/elementwise.js";

export const arithmetic: Readonly<Record<Elementwise, (a: number, b: number, c: number) => number>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  pow: (a, b) => (a > 0 ? a ** b : 0),
  less: (a, b) => Number(a < b),
  equal: (a, b) => Number(a === b),
  abs: (a) => Math.abs(a),
  sign: (a) => Math.sign(a),
  sqrt: (a) => Math.sqrt(a),
  exp: (a) => Math.exp(a),
  log: (a) => Math.log(a),
  select: (a, b, c) => (a !== 0 ? b : c),
};
