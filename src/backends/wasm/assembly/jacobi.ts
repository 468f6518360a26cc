// As shaders/jacobi.wgsl, with the pairs of rows taken in plain order.
import { laneSum, lastVectorMask, multiplyAdd, zero } from "./simd";
import { Step } from "./step";

const SETTLED: f64 = 2.4e-7;

/** Makes the first `size` values of two rows orthogonal, unless they are already. */
function turn(upper: usize, lower: usize, size: i32): bool {
  let upperSquares = zero();
  let lowerSquares = zero();
  let products = zero();
  const last = ((size - 1) >> 2) << 4;
  for (let at = 0; at <= last; at += 16) {
    const mask = at < last ? i32x4.splat(-1) : lastVectorMask(size);
    const a = v128.and(v128.load(upper + at), mask);
    const b = v128.and(v128.load(lower + at), mask);
    upperSquares = multiplyAdd(a, a, upperSquares);
    lowerSquares = multiplyAdd(b, b, lowerSquares);
    products = multiplyAdd(a, b, products);
  }
  const above = <f64>laneSum(upperSquares);
  const below = <f64>laneSum(lowerSquares);
  const product = <f64>laneSum(products);
  if (Math.min(above, below) < 1e-36 || Math.abs(product) <= SETTLED * Math.sqrt(above * below)) return false;
  const cotangent = (below - above) / (2 * product);
  const tangent = copysign<f64>(1, cotangent) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent * cotangent));
  const secant = Math.sqrt(1 + tangent * tangent);
  const cosine = f32x4.splat(<f32>(1 / secant));
  const sine = f32x4.splat(<f32>(tangent / secant));
  for (let at = 0; at < size << 3; at += 16) {
    const a = v128.load(upper + at);
    const b = v128.load(lower + at);
    v128.store(upper + at, f32x4.sub(f32x4.mul(cosine, a), f32x4.mul(sine, b)));
    v128.store(lower + at, multiplyAdd(sine, a, f32x4.mul(cosine, b)));
  }
  return true;
}

/** `setting` is the most sweeps to make. */
export function jacobi(step: Step): void {
  const output = step.output;
  const size = output.rows;
  for (let row = 0; row < size; row++) {
    memory.fill(output.row(row), 0, output.vectors << 4);
    memory.copy(output.row(row), step.a.row(row), size << 2);
    store<f32>(output.row(row) + ((size + row) << 2), 1);
  }
  for (let sweep = 0, turns = 1; turns > 0 && sweep < step.setting; sweep++) {
    turns = 0;
    for (let i = 0; i < size; i++) {
      for (let j = i + 1; j < size; j++) if (turn(output.row(i), output.row(j), size)) turns++;
    }
  }
}
