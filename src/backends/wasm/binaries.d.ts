/** The kernels of ./assembly, compiled by the build and encoded in base 64. */
declare module "virtual:wasm-kernels" {
  /** With fused multiply-adds, for engines that have relaxed SIMD. */
  export const relaxed: string;
  export const standard: string;
}
