// The register tiles behind every dense product. R, V and `across` are constants at each call, so inlining removes the
// sums and branches that a shape does not use. V8 issues all the loads of a step before its arithmetic, so a
// shape's sums and operands together must fit the 15 vector registers that it has on x86.
import { multiplyAdd, zero } from "./simd";

// @inline
function add(used: bool, a: v128, b: v128, sum: v128): v128 {
  return used ? multiplyAdd(a, b, sum) : sum;
}

// @inline
function put(to: usize, sum: v128, adds: bool): void {
  v128.store(to, adds ? f32x4.add(v128.load(to), sum) : sum);
}

// @inline
function putRow(V: i32, to: usize, adds: bool, s0: v128, s1: v128, s2: v128, s3: v128): void {
  put(to, s0, adds);
  if (V > 1) put(to + 16, s1, adds);
  if (V > 2) put(to + 32, s2, adds);
  if (V > 3) put(to + 48, s3, adds);
}

// biome-ignore format: a line of this function is a row of the tile
// @inline
function strip(
  R: i32, V: i32, across: bool,
  C: usize, cPitch: usize, A: usize, aPitch: usize, B: usize, bPitch: usize, rows: i32, depth: i32, adds: bool,
): void {
  const bEnd = B + depth * bPitch;
  for (let row = 0; row < rows; row += R) {
    let s00 = zero(); let s01 = zero(); let s02 = zero(); let s03 = zero();
    let s10 = zero(); let s11 = zero(); let s12 = zero(); let s13 = zero();
    let s20 = zero(); let s21 = zero(); let s22 = zero();
    let s30 = zero(); let s31 = zero();
    // A tile that hangs over the edge repeats the last row, or reads padding, and drops those sums.
    const last = rows - 1 - row;
    let a = A + row * (across ? 4 : aPitch);
    const second = min(1, last) * aPitch;
    const third = min(2, last) * aPitch;
    const fourth = min(3, last) * aPitch;
    let b = B;
    do {
      const b0 = v128.load(b);
      const b1 = V > 1 ? v128.load(b, 16) : b0;
      const b2 = V > 2 ? v128.load(b, 32) : b0;
      const b3 = V > 3 ? v128.load(b, 48) : b0;
      let x = v128.load32_splat(a);
      s00 = add(true, x, b0, s00); s01 = add(V > 1, x, b1, s01); s02 = add(V > 2, x, b2, s02); s03 = add(V > 3, x, b3, s03);
      x = across ? v128.load32_splat(a, 4) : v128.load32_splat(a + second);
      s10 = add(true, x, b0, s10); s11 = add(V > 1, x, b1, s11); s12 = add(V > 2, x, b2, s12); s13 = add(V > 3, x, b3, s13);
      if (R > 2) {
        x = across ? v128.load32_splat(a, 8) : v128.load32_splat(a + third);
        s20 = add(true, x, b0, s20); s21 = add(V > 1, x, b1, s21); s22 = add(V > 2, x, b2, s22);
      }
      if (R > 3) {
        x = across ? v128.load32_splat(a, 12) : v128.load32_splat(a + fourth);
        s30 = add(true, x, b0, s30); s31 = add(V > 1, x, b1, s31);
      }
      a += across ? aPitch : 4;
      b += bPitch;
    } while (b !== bEnd);
    const c = C + row * cPitch;
    putRow(V, c, adds, s00, s01, s02, s03);
    if (last > 0) putRow(V, c + cPitch, adds, s10, s11, s12, s13);
    if (R > 2 && last > 1) putRow(V, c + 2 * cPitch, adds, s20, s21, s22, s22);
    if (R > 3 && last > 2) putRow(V, c + 3 * cPitch, adds, s30, s31, s31, s31);
  }
}

// biome-ignore format: the arguments are those of `strip`
// @inline
function strips(
  across: bool,
  C: usize, cPitch: usize, A: usize, aPitch: usize, B: usize, bPitch: usize, rows: i32, vectors: i32, depth: i32, adds: bool,
): void {
  for (let left = vectors; left > 0; ) {
    const width = stripWidth(left);
    const c = C + ((vectors - left) << 4);
    const b = B + ((vectors - left) << 4);
    if (width === 1) strip(4, 1, across, c, cPitch, A, aPitch, b, bPitch, rows, depth, adds);
    else if (width === 2) strip(4, 2, across, c, cPitch, A, aPitch, b, bPitch, rows, depth, adds);
    else if (width === 3) strip(ASC_FEATURE_RELAXED_SIMD ? 3 : 2, 3, across, c, cPitch, A, aPitch, b, bPitch, rows, depth, adds);
    else strip(2, 4, across, c, cPitch, A, aPitch, b, bPitch, rows, depth, adds);
    left -= width;
  }
}

// @inline
function stripWidth(left: i32): i32 {
  return left === 5 ? 3 : min(left, 4);
}

/** C = A B, or C += A B, for a C of `rows` by `vectors` and a sum of `depth` terms. */
// biome-ignore format: the arguments are those of `strip`
export function multiply(
  C: usize, cPitch: usize, A: usize, aPitch: usize, B: usize, bPitch: usize, rows: i32, vectors: i32, depth: i32, adds: bool,
): void {
  strips(false, C, cPitch, A, aPitch, B, bPitch, rows, vectors, depth, adds);
}

/** The same for A'B: the rows of C run across A. */
// biome-ignore format: the arguments are those of `strip`
export function multiplyAcross(
  C: usize, cPitch: usize, A: usize, aPitch: usize, B: usize, bPitch: usize, rows: i32, vectors: i32, depth: i32, adds: bool,
): void {
  strips(true, C, cPitch, A, aPitch, B, bPitch, rows, vectors, depth, adds);
}
