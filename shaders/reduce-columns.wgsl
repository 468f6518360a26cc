// The first pass of folding each column of a chain: four columns and one slice of the rows for each invocation.

struct Params {
  rows: u32,
  cols: u32,
  slices: u32,
  // 1 if earlier blocks of rows are already in the result.
  continues: u32,
  constants: array<vec4f, 8>,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> result: array<vec4f>;

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let item = item_of(invocation);
  let width = ceil_div(params.cols, 4u);
  let slice = item / width;
  let v = item % width;
  if (slice >= params.slices) { return; }
  var folded = vec4f(NEUTRAL);
  let slice_length = ceil_div(params.rows, params.slices);
  for (var row = slice * slice_length; row < min((slice + 1u) * slice_length, params.rows); row++) {
    folded = fold(folded, chain(row, v, vec4f()));
  }
  if (params.continues == 1u) { folded = fold(result[item], folded); }
  result[item] = with_padding(folded, v, params.cols, 0.0);
}
