// Zeroes all but the largest positive entry in each run of columns. An invocation takes one run of one row.

struct Params {
  rows: u32,
  cols: u32,
  width: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> result: array<f32>;
@group(0) @binding(2) var<storage, read> A: array<f32>;

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let item = item_of(invocation);
  let runs = params.cols / params.width;
  let row = item / runs;
  if (row >= params.rows) { return; }
  let stride = 4u * ceil_div(params.cols, 4u);
  let first = row * stride + item % runs * params.width;
  var winner = first;
  var largest = 0.0;
  for (var at = first; at < first + params.width; at++) {
    let value = A[at];
    winner = select(winner, at, value > largest);
    largest = max(largest, value);
  }
  // The last run also writes the padding.
  let end = select(first + params.width, (row + 1u) * stride, item % runs == runs - 1u);
  for (var at = first; at < end; at++) { result[at] = select(0.0, largest, at == winner); }
}
