import { TermCode } from "./codes";
import { exp, log, zero } from "./simd";

/** With a constant `code`, inlining leaves one branch. */
// @inline
export function apply(code: i32, a: v128, b: v128, c: v128): v128 {
  const one = f32x4.splat(1);
  if (code === TermCode.Add) return f32x4.add(a, b);
  if (code === TermCode.Sub) return f32x4.sub(a, b);
  if (code === TermCode.Mul) return f32x4.mul(a, b);
  if (code === TermCode.Div) return f32x4.div(a, b);
  if (code === TermCode.Min) return f32x4.pmin(a, b);
  if (code === TermCode.Max) return f32x4.pmax(a, b);
  if (code === TermCode.Pow) return v128.and(exp(f32x4.mul(log(a), b)), f32x4.gt(a, zero()));
  if (code === TermCode.Less) return v128.and(one, f32x4.lt(a, b));
  if (code === TermCode.Equal) return v128.and(one, f32x4.eq(a, b));
  if (code === TermCode.Abs) return f32x4.abs(a);
  if (code === TermCode.Sign) return f32x4.sub(v128.and(one, f32x4.gt(a, zero())), v128.and(one, f32x4.lt(a, zero())));
  if (code === TermCode.Sqrt) return f32x4.sqrt(a);
  if (code === TermCode.Exp) return exp(a);
  if (code === TermCode.Log) return log(a);
  return v128.bitselect(b, c, f32x4.ne(a, zero()));
}

/** Where a term's values are, and the bytes from one vector to the next: 0 if one vector stands for all. */
@unmanaged
export class Run {
  data: usize = 0;
  step: usize = 0;
}

// @inline
function applyTo(code: i32, to: usize, end: usize, x: Run, y: Run, z: Run): void {
  let a = x.data;
  let b = y.data;
  let c = z.data;
  const aStep = x.step;
  const bStep = y.step;
  const cStep = z.step;
  const hasThird = code === TermCode.Select;
  for (let at = to; at < end; at += 32) {
    // Two at a time. Runs are followed by slack, so an odd one may be overrun.
    v128.store(at, apply(code, v128.load(a), v128.load(b), hasThird ? v128.load(c) : zero()));
    v128.store(
      at,
      apply(code, v128.load(a + aStep), v128.load(b + bStep), hasThird ? v128.load(c + cStep) : zero()),
      16,
    );
    a += 2 * aStep;
    b += 2 * bStep;
    c += 2 * cStep;
  }
}

/** Runs one function over a block. The choice of function is made once, outside the loop. */
export function applyToRun(code: i32, to: usize, end: usize, x: Run, y: Run, z: Run): void {
  if (code === TermCode.Add) applyTo(TermCode.Add, to, end, x, y, z);
  else if (code === TermCode.Sub) applyTo(TermCode.Sub, to, end, x, y, z);
  else if (code === TermCode.Mul) applyTo(TermCode.Mul, to, end, x, y, z);
  else if (code === TermCode.Div) applyTo(TermCode.Div, to, end, x, y, z);
  else if (code === TermCode.Min) applyTo(TermCode.Min, to, end, x, y, z);
  else if (code === TermCode.Max) applyTo(TermCode.Max, to, end, x, y, z);
  else if (code === TermCode.Pow) applyTo(TermCode.Pow, to, end, x, y, z);
  else if (code === TermCode.Less) applyTo(TermCode.Less, to, end, x, y, z);
  else if (code === TermCode.Equal) applyTo(TermCode.Equal, to, end, x, y, z);
  else if (code === TermCode.Abs) applyTo(TermCode.Abs, to, end, x, y, z);
  else if (code === TermCode.Sign) applyTo(TermCode.Sign, to, end, x, y, z);
  else if (code === TermCode.Sqrt) applyTo(TermCode.Sqrt, to, end, x, y, z);
  else if (code === TermCode.Exp) applyTo(TermCode.Exp, to, end, x, y, z);
  else if (code === TermCode.Log) applyTo(TermCode.Log, to, end, x, y, z);
  else applyTo(TermCode.Select, to, end, x, y, z);
}

// @inline
export function fold(code: i32, a: v128, b: v128): v128 {
  if (code === TermCode.Add) return f32x4.add(a, b);
  return code === TermCode.Min ? f32x4.pmin(a, b) : f32x4.pmax(a, b);
}
