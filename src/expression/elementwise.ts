/**
 * Which zeros of a sparse operand a function keeps, and so whether its result is sparse too:
 * those of `any` operand, of the `first`, or those that `all` operands share.
 */
type KeepsZeros = "any" | "first" | "all" | "none";

export const elementwise = {
  add: "all",
  sub: "all",
  mul: "any",
  div: "first",
  min: "all",
  max: "all",
  /** For bases of 0 or more. A zero base gives 0. */
  pow: "first",
  less: "none",
  equal: "none",
  abs: "first",
  sign: "first",
  sqrt: "first",
  exp: "none",
  log: "none",
  /** The second operand where the first is not 0, else the third. */
  select: "none",
} as const satisfies Record<string, KeepsZeros>;

export type Elementwise = keyof typeof elementwise;

/** The functions that a reduction can fold with. */
export type Fold = Extract<Elementwise, "add" | "min" | "max">;
