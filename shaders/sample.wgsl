// U V' at the stored positions of a CSR matrix or, with DISTANCES, the squared distances between those rows of U and V.
// Each invocation takes RUN entries, wherever their rows start and end, so a long row is shared out like any other.

struct Params {
  rows: u32,
  stored: u32,
  inner: u32,
  // Offset into `structure`, which opens with the row starts.
  columns_at: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> result: array<f32>;
@group(0) @binding(2) var<storage, read> U: array<vec4f>;
@group(0) @binding(3) var<storage, read> V: array<vec4f>;
@group(0) @binding(4) var<storage, read> structure: array<u32>;

// The last row that starts at or before `entry`.
fn row_of(entry: u32) -> u32 {
  var low = 0u;
  var high = params.rows;
  while (high - low > 1u) {
    let middle = (low + high) / 2u;
    if (structure[middle] <= entry) { low = middle; } else { high = middle; }
  }
  return low;
}

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let first = item_of(invocation) * RUN;
  let depth = ceil_div(params.inner, 4u);
  var row = 0u;
  var row_end = 0u;
  for (var at = first; at < min(first + RUN, params.stored); at++) {
    if (at >= row_end) {
      row = row_of(at);
      row_end = structure[row + 1u];
    }
    let col = structure[params.columns_at + at];
    var sum = vec4f();
    for (var step = 0u; step < depth; step++) {
      #if DISTANCES
      let difference = U[row * depth + step] - V[col * depth + step];
      sum += difference * difference;
      #else
      sum += U[row * depth + step] * V[col * depth + step];
      #end
    }
    result[at] = (sum.x + sum.y) + (sum.z + sum.w);
  }
}
