import type { Elementwise } from "../../expression/elementwise.js";
import type { Access, Chain, Term } from "../../plan/types.js";

const wgsl: Readonly<Record<Elementwise, (a: string, b: string, c: string) => string>> = {
  add: (a, b) => `${a} + ${b}`,
  sub: (a, b) => `${a} - ${b}`,
  mul: (a, b) => `${a} * ${b}`,
  div: (a, b) => `${a} / ${b}`,
  min: (a, b) => `min(${a}, ${b})`,
  max: (a, b) => `max(${a}, ${b})`,
  pow: (a, b) => `power(${a}, ${b})`,
  less: (a, b) => `vec4f(${a} < ${b})`,
  equal: (a, b) => `vec4f(${a} == ${b})`,
  abs: (a) => `abs(${a})`,
  sign: (a) => `sign(${a})`,
  sqrt: (a) => `sqrt(${a})`,
  exp: (a) => `exp(${a})`,
  log: (a) => `log(${a})`,
  select: (a, b, c) => `select(${c}, ${b}, ${a} != vec4f())`,
};

const loads: Readonly<Record<Access, string>> = {
  full: "[row * width + v]",
  column: "[row].xxxx",
  row: "[v]",
  scalar: "[0].xxxx",
};

/** The numbers of a chain, in the order in which its code reads them from `params.constants`. */
export function chainConstants(chain: Chain): number[] {
  return chain.flatMap((term) => (term.kind === "constant" ? term.value : term.kind === "fold" ? term.slices : []));
}

/** The bindings and the function `chain` that a kernel calls. The code holds no number that an option can change. */
export function chainCode(chain: Chain, operandCount: number, firstBinding: number): string {
  let constantsUsed = 0;
  const nextConstant = (): string => {
    const index = constantsUsed++;
    return `params.constants[${index >> 2}][${index & 3}]`;
  };
  const statement = (term: Term, line: number): string => {
    const name = `t${line}`;
    switch (term.kind) {
      case "operand":
        return `let ${name} = operand${term.operand}${loads[term.access]};`;
      case "constant":
        return `let ${name} = vec4f(${nextConstant()});`;
      case "product":
        return `let ${name} = product;`;
      case "apply":
        return `let ${name} = ${wgsl[term.fn](`t${term.terms[0]}`, `t${term.terms[1]}`, `t${term.terms[2]}`)};`;
      case "fold": {
        const slice = (index: string): string => `operand${term.operand}[(row * slices${line} + ${index}) * width + v]`;
        return [
          `let slices${line} = u32(${nextConstant()});`,
          `var ${name} = ${slice("0u")};`,
          `for (var s = 1u; s < slices${line}; s++) { ${name} = ${wgsl[term.fold](name, slice("s"), "")}; }`,
        ].join("\n  ");
      }
    }
  };
  return [
    ...Array.from(
      { length: operandCount },
      (_, index) => `@group(0) @binding(${firstBinding + index}) var<storage, read> operand${index}: array<vec4f>;`,
    ),
    "fn chain(row: u32, v: u32, product: vec4f) -> vec4f {",
    "  let width = ceil_div(params.cols, 4u);",
    ...chain.map((term, line) => `  ${statement(term, line)}`),
    `  return t${chain.length - 1};`,
    "}",
  ].join("\n");
}
