// Folds each row of a chain to one value. Rows are the short side, so one invocation takes a whole row.

struct Params {
  rows: u32,
  cols: u32,
  constants: array<vec4f, 8>,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> result: array<vec4f>;

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let row = item_of(invocation);
  if (row >= params.rows) { return; }
  var lanes = vec4f(NEUTRAL);
  for (var v = 0u; v < ceil_div(params.cols, 4u); v++) {
    lanes = fold(lanes, with_padding(chain(row, v, vec4f()), v, params.cols, NEUTRAL));
  }
  let pairs = fold(lanes, lanes.yxwz);
  result[row] = vec4f(fold(pairs, pairs.zwxy).x, 0.0, 0.0, 0.0);
}
