// As shaders/whiten.wgsl, whose opening comment gives the layout. Sums are in float64, which costs little at this size.
import { Matrix, Step } from "./step";

// @inline
function at(matrix: Matrix, row: i32, col: i32): usize {
  return matrix.row(row) + (col << 2);
}

/** The sum of `T[i, p] T[j, p]` for p from `first` up to `end`. */
function rowProduct(T: Matrix, i: i32, j: i32, first: i32, end: i32): f64 {
  let sum: f64 = 0;
  for (let left = at(T, i, first), right = at(T, j, first), last = at(T, i, end); left < last; left += 4, right += 4) {
    sum += <f64>load<f32>(left) * load<f32>(right);
  }
  return sum;
}

/** `setting` holds the bits of the shift. */
export function whiten(step: Step, scales: usize): void {
  const T = step.output;
  const Q = step.a;
  const size = T.rows;
  for (let j = 0; j < size; j++) {
    const diagonal = <f64>load<f32>(at(Q, j, j));
    store<f64>(scales + (j << 3), diagonal > 0 ? 1 / Math.sqrt(diagonal) : 1);
  }
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const scaled = <f64>load<f32>(at(Q, i, j)) * load<f64>(scales + (i << 3)) * load<f64>(scales + (j << 3));
      const rest = scaled - rowProduct(T, i, j, 0, j);
      const value =
        i === j ? 1 / Math.sqrt(Math.max(rest, 0) + reinterpret<f32>(step.setting)) : rest * load<f32>(at(T, j, j));
      store<f32>(at(T, i, j), <f32>value);
    }
  }
  for (let i = 0; i < size; i++) {
    for (let j = i + 1; j < size; j++)
      store<f32>(at(T, i, j), <f32>(-rowProduct(T, i, j, i, j) * load<f32>(at(T, j, j))));
  }
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < T.vectors << 2; j++) {
      store<f32>(at(T, i, j), j >= i && j < size ? <f32>(load<f64>(scales + (i << 3)) * load<f32>(at(T, i, j))) : 0);
    }
  }
}
