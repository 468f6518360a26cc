// AssemblyScript: the two loops that set the limits of a wasm kernel.

function multiplyAdd(a: v128, b: v128, sum: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f32x4.relaxed_madd(a, b, sum);
  return f32x4.add(sum, f32x4.mul(a, b));
}

/**
 * Twelve independent chains hide the latency and still fit in x86's 16 registers. Each settles at a normal number.
 * Returns the count of multiply-adds.
 */
// biome-ignore format: the chains read best as a block
export function multiplyAdds(rounds: i32): f64 {
  const a = v128.load(0);
  const b = f32x4.add(v128.load(16), f32x4.splat(1));
  let s0 = f32x4.splat(2); let s1 = f32x4.splat(3); let s2 = f32x4.splat(4); let s3 = f32x4.splat(5);
  let s4 = f32x4.splat(6); let s5 = f32x4.splat(7); let s6 = f32x4.splat(8); let s7 = f32x4.splat(9);
  let s8 = f32x4.splat(10); let s9 = f32x4.splat(11); let s10 = f32x4.splat(12); let s11 = f32x4.splat(13);
  for (let round = 0; round < rounds; round++) {
    s0 = multiplyAdd(s0, a, b); s1 = multiplyAdd(s1, a, b); s2 = multiplyAdd(s2, a, b); s3 = multiplyAdd(s3, a, b);
    s4 = multiplyAdd(s4, a, b); s5 = multiplyAdd(s5, a, b); s6 = multiplyAdd(s6, a, b); s7 = multiplyAdd(s7, a, b);
    s8 = multiplyAdd(s8, a, b); s9 = multiplyAdd(s9, a, b); s10 = multiplyAdd(s10, a, b); s11 = multiplyAdd(s11, a, b);
  }
  // Stored, so that no chain is optimised away.
  v128.store(32, s0); v128.store(48, s1); v128.store(64, s2); v128.store(80, s3);
  v128.store(96, s4); v128.store(112, s5); v128.store(128, s6); v128.store(144, s7);
  v128.store(160, s8); v128.store(176, s9); v128.store(192, s10); v128.store(208, s11);
  return <f64>rounds * 12 * 4;
}

/** Above what `multiplyAdds` uses. */
const START: usize = 4096;

/** Copies one half of a working set to the other. Returns the bytes read and written. */
export function copy(workingSet: usize): f64 {
  const half = (workingSet >> 1) & ~63;
  const missingPages = <i32>((START + workingSet) >> 16) + 1 - memory.size();
  if (missingPages > 0) {
    const end = memory.grow(missingPages) << 16;
    // Pages that were never written all map to one page of zeros, which would stay in the cache.
    memory.fill(end, 1, missingPages << 16);
  }
  for (let from = START, to = START + half; from < START + half; from += 64, to += 64) {
    v128.store(to, v128.load(from));
    v128.store(to, v128.load(from, 16), 16);
    v128.store(to, v128.load(from, 32), 32);
    v128.store(to, v128.load(from, 48), 48);
  }
  return 2 * <f64>half;
}
