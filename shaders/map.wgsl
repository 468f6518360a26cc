// A chain of elementwise work, one vector for each invocation. It is also the second pass of every split sum.
// `chain` is generated from the plan.

struct Params {
  rows: u32,
  cols: u32,
  constants: array<vec4f, 8>,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> result: array<vec4f>;

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let item = item_of(invocation);
  let width = ceil_div(params.cols, 4u);
  if (item >= params.rows * width) { return; }
  let v = item % width;
  result[item] = with_padding(chain(item / width, v, vec4f()), v, params.cols, 0.0);
}
