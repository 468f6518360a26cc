import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import type { Dense } from "./types.js";

/** Draws from the open interval (0, 1). */
export type Random = () => number;

/** The generator's first outputs still resemble its seed. */
const WARM_UP_DRAWS = 16;
const GOLDEN_RATIO_BITS = 0x9e3779b9;

/** Each `stream` of a seed is its own sequence, so adding draws to one stage of a fit leaves the others alone. */
export function seededRandom(seed: number, stream = 0): Random {
  const highBits = Math.floor(seed / 2 ** 32);
  const generator = xoroshiro128plus((seed | 0) ^ Math.imul(stream + Math.imul(highBits, 65537), GOLDEN_RATIO_BITS));
  for (let draw = 0; draw < WARM_UP_DRAWS; draw++) generator.next();
  // 23 bits and a half are exact in float32, so every back end starts from the same numbers.
  return () => ((generator.next() >>> 9) + 0.5) / 2 ** 23;
}

/** Uniform on (`low`, `low` + 1). */
export function uniformMatrix(rows: number, cols: number, random: Random, low = 0): Dense {
  const data = new Float32Array(rows * cols);
  for (let at = 0; at < data.length; at++) data[at] = low + random();
  return { rows, cols, data };
}
