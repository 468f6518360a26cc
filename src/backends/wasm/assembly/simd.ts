export const HUGE: f32 = 3.0e38;
/** As in src/expression/primitives.ts, which AssemblyScript cannot import. */
export const SWEEP_FLOOR: f32 = 1e-30;

// @inline
export function zero(): v128 {
  return f32x4.splat(0);
}

// @inline
export function multiplyAdd(a: v128, b: v128, sum: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f32x4.relaxed_madd(a, b, sum);
  return f32x4.add(sum, f32x4.mul(a, b));
}

// @inline
export function laneSum(value: v128): f32 {
  const pairs = f32x4.add(value, v128.shuffle<f32>(value, value, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** The sums of neighbouring lanes: those of `a`, then those of `b`. */
// @inline
export function pairSums(a: v128, b: v128): v128 {
  return f32x4.add(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
}

/** All ones in the lanes of a row's last vector that are not padding. */
// @inline
export function lastVectorMask(cols: i32): v128 {
  return i32x4.le_s(i32x4(0, 1, 2, 3), i32x4.splat((cols - 1) & 3));
}

/** Reads a vector at each of four addresses and writes their transpose, `pitch` bytes apart. */
// @inline
export function transposeFour(to: usize, pitch: usize, row0: usize, row1: usize, row2: usize, row3: usize): void {
  const a = v128.load(row0);
  const b = v128.load(row1);
  const c = v128.load(row2);
  const d = v128.load(row3);
  const lowAB = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const lowCD = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const highAB = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const highCD = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<u64>(lowAB, lowCD, 0, 2));
  v128.store(to + pitch, v128.shuffle<u64>(lowAB, lowCD, 1, 3));
  v128.store(to + 2 * pitch, v128.shuffle<u64>(highAB, highCD, 0, 2));
  v128.store(to + 3 * pitch, v128.shuffle<u64>(highAB, highCD, 1, 3));
}

/** ln 2 in two parts. The first has few enough bits that its multiples are exact. */
const LN2_HIGH: f32 = 0.693359375;
const LN2_LOW: f32 = <f32>(Math.LN2 - 0.693359375);

// @inline
function horner(tail: v128, x: v128, coefficient: f32): v128 {
  return multiplyAdd(tail, x, f32x4.splat(coefficient));
}

/** 2^n e^r with |r| <= ln 2 / 2, where seven terms of the series reach float32's precision. */
// @inline
export function exp(value: v128): v128 {
  const x = f32x4.pmin(f32x4.pmax(value, f32x4.splat(-88)), f32x4.splat(88.3));
  const n = f32x4.nearest(f32x4.mul(x, f32x4.splat(<f32>Math.LOG2E)));
  const r = multiplyAdd(n, f32x4.splat(-LN2_LOW), multiplyAdd(n, f32x4.splat(-LN2_HIGH), x));
  let series = horner(f32x4.splat(1.0 / 5040), r, 1.0 / 720);
  series = horner(horner(horner(series, r, 1.0 / 120), r, 1.0 / 24), r, 1.0 / 6);
  series = horner(horner(horner(series, r, 0.5), r, 1), r, 1);
  return f32x4.mul(series, i32x4.shl(i32x4.add(i32x4.trunc_sat_f32x4_s(n), i32x4.splat(127)), 23));
}

/** For positive values: n ln 2 + 2 atanh((m - 1) / (m + 1)), with m between 1 / sqrt 2 and sqrt 2. */
// @inline
export function log(value: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(value, f32x4.splat(<f32>Math.SQRT1_2)), 23);
  const m = i32x4.sub(value, i32x4.shl(exponent, 23));
  const s = f32x4.div(f32x4.sub(m, f32x4.splat(1)), f32x4.add(m, f32x4.splat(1)));
  const square = f32x4.mul(s, s);
  let series = horner(f32x4.splat(2.0 / 9), square, 2.0 / 7);
  series = horner(horner(horner(series, square, 2.0 / 5), square, 2.0 / 3), square, 2);
  const n = f32x4.convert_i32x4_s(exponent);
  return multiplyAdd(n, f32x4.splat(LN2_HIGH), multiplyAdd(n, f32x4.splat(LN2_LOW), f32x4.mul(series, s)));
}
