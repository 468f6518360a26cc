// Nearest neighbours among the rows of a CSR matrix. An invocation takes one query: it walks the columns that the query
// uses in the transpose, adds up inner products in its own line of `products`, then scans that line. The launcher sends
// as many queries at a time as there are lines.

struct Params {
  rows: u32,
  candidates: u32,
  count: u32,
  // Where this dispatch's queries lie in the whole matrix, and in the result.
  first_query: u32,
  first_row: u32,
  // Offsets into the structures, which open with their row starts.
  columns_at: u32,
  transposed_columns_at: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> result: array<f32>;
@group(0) @binding(2) var<storage, read> values: array<f32>;
@group(0) @binding(3) var<storage, read> transposed_values: array<f32>;
@group(0) @binding(4) var<storage, read> squares: array<vec4f>;
@group(0) @binding(5) var<storage, read> structure: array<u32>;
@group(0) @binding(6) var<storage, read> transposed_structure: array<u32>;
// All zero between dispatches.
@group(0) @binding(7) var<storage, read_write> products: array<f32>;

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let item = item_of(invocation);
  if (item >= params.rows) { return; }
  let query = params.first_query + item;
  let row = params.first_row + item;
  let line = item * params.candidates;

  let end = structure[query + 1u];
  for (var at = structure[query]; at < end; at++) {
    let col = structure[params.columns_at + at];
    let value = values[at];
    let column_end = transposed_structure[col + 1u];
    for (var other = transposed_structure[col]; other < column_end; other++) {
      products[line + transposed_structure[params.transposed_columns_at + other]] += value * transposed_values[other];
    }
  }

  clear_list(row);
  let own_square = squares[query].x;
  var limit = HUGE;
  for (var candidate = 0u; candidate < params.candidates; candidate++) {
    let distance = max(own_square + squares[candidate].x - 2.0 * products[line + candidate], 0.0);
    products[line + candidate] = 0.0;
    if (distance < limit && candidate != query) {
      insert(row, candidate, distance);
      limit = farthest(row);
    }
  }
}
