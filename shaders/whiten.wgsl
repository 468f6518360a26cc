// The inverse of the transposed Cholesky factor of a small matrix Q, in one workgroup. Q is first scaled to a unit
// diagonal. While the kernel runs, the factor L lies below the diagonal of the result, the reciprocals of its pivots on
// the diagonal, and the inverse above.

struct Params {
  size: u32,
  shift: f32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> result: array<f32>;
@group(0) @binding(2) var<storage, read> Q: array<f32>;

fn at(row: u32, col: u32) -> u32 {
  return row * 4u * ceil_div(params.size, 4u) + col;
}

fn length_of(j: u32) -> f32 {
  return select(1.0, sqrt(max(Q[at(j, j)], 1.2e-38)), Q[at(j, j)] > 1.2e-38);
}

// Entry (i, j) of the scaled Q, less what the columns of L before j account for.
fn rest(i: u32, j: u32) -> f32 {
  var value = Q[at(i, j)] / length_of(i) / length_of(j);
  for (var p = 0u; p < j; p++) { value -= result[at(i, p)] * result[at(j, p)]; }
  return value;
}

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let size = params.size;
  for (var j = 0u; j < size; j++) {
    let reciprocal = 1.0 / sqrt(max(rest(j, j), 0.0) + params.shift);
    for (var i = j + invocation.lane; i < size; i += WORKGROUP) {
      result[at(i, j)] = select(rest(i, j), 1.0, i == j) * reciprocal;
    }
    storageBarrier();
  }

  for (var i = invocation.lane; i < size; i += WORKGROUP) {
    for (var j = i + 1u; j < size; j++) {
      var value = 0.0;
      for (var p = i; p < j; p++) { value -= result[at(j, p)] * result[at(i, p)]; }
      result[at(i, j)] = value * result[at(j, j)];
    }
  }
  storageBarrier();

  for (var i = invocation.lane; i < size; i += WORKGROUP) {
    for (var j = 0u; j < 4u * ceil_div(size, 4u); j++) {
      if (j >= i && j < size) { result[at(i, j)] /= length_of(i); } else { result[at(i, j)] = 0.0; }
    }
  }
}
