// A run of the columns of A and B set side by side. It both joins matrices and cuts them apart.

struct Params {
  rows: u32,
  cols: u32,
  first: u32,
  a_cols: u32,
  b_cols: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> result: array<vec4f>;
@group(0) @binding(2) var<storage, read> A: array<f32>;
@group(0) @binding(3) var<storage, read> B: array<f32>;

fn entry(row: u32, col: u32) -> f32 {
  if (col >= params.cols) { return 0.0; }
  let joined = params.first + col;
  if (joined < params.a_cols) { return A[row * 4u * ceil_div(params.a_cols, 4u) + joined]; }
  return B[row * 4u * ceil_div(params.b_cols, 4u) + joined - params.a_cols];
}

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let item = item_of(invocation);
  let width = ceil_div(params.cols, 4u);
  let row = item / width;
  if (row >= params.rows) { return; }
  let col = LANE + 4u * (item % width);
  result[item] = vec4f(entry(row, col.x), entry(row, col.y), entry(row, col.z), entry(row, col.w));
}
