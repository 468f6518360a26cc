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

/** Where a term's values are, and the bytes from one vector to the next: 0 if four equal vectors stand for all. */
@unmanaged
export class Run {
  data: usize = 0;
  step: usize = 0;
}

/** Runs are worked through in groups of four vectors. They are followed by slack, so a short group may be overrun. */
export const GROUP_BYTES = 64;
const SMALLEST_NORMAL: f32 = 1.1754944e-38;

// @inline
function applyFlushed(code: i32, a: v128, b: v128, c: v128): v128 {
  const value = apply(code, a, b, c);
  // Multiplicative updates decay into subnormals, on which many processors are a hundred times slower.
  const flushes = code === TermCode.Div || code === TermCode.Mul;
  return flushes
    ? v128.andnot(value, f32x4.lt(v128.and(value, i32x4.splat(0x7fffffff)), f32x4.splat(SMALLEST_NORMAL)))
    : value;
}

// @inline
function applyTo(code: i32, to: usize, end: usize, x: Run, y: Run, z: Run): void {
  let a = x.data;
  let b = y.data;
  let c = z.data;
  const aStep = 4 * x.step;
  const bStep = 4 * y.step;
  const cStep = 4 * z.step;
  const selects = code === TermCode.Select;
  for (let at = to; at < end; at += GROUP_BYTES, a += aStep, b += bStep, c += cStep) {
    v128.store(at, applyFlushed(code, v128.load(a, 0), v128.load(b, 0), selects ? v128.load(c, 0) : zero()));
    v128.store(at, applyFlushed(code, v128.load(a, 16), v128.load(b, 16), selects ? v128.load(c, 16) : zero()), 16);
    v128.store(at, applyFlushed(code, v128.load(a, 32), v128.load(b, 32), selects ? v128.load(c, 32) : zero()), 32);
    v128.store(at, applyFlushed(code, v128.load(a, 48), v128.load(b, 48), selects ? v128.load(c, 48) : zero()), 48);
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
