// result = chain(S B) for a CSR matrix S, with VECS vectors of a row in registers. With the graph as S and the degree
// term in the chain, this is the Laplacian product.
//
// No invocation walks more than SEGMENT entries. What a longer row has beyond that is cut into further segments, which
// a first dispatch (OVERFLOW) sums into a buffer of its own. The second adds them to their row in a fixed order.

struct Params {
  rows: u32,
  cols: u32,
  // Offsets into `structure`, which opens with the row starts.
  columns_at: u32,
  // For each row its first overflow segment, and one more number to end the last row's.
  first_segments_at: u32,
  // For each overflow segment, where its entries start and end.
  segments_at: u32,
  constants: array<vec4f, 8>,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> result: array<vec4f>;
@group(0) @binding(2) var<storage, read> values: array<f32>;
@group(0) @binding(3) var<storage, read> B: array<vec4f>;
@group(0) @binding(4) var<storage, read> structure: array<u32>;
@group(0) @binding(5) var<storage, read> overflow: array<vec4f>;

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let item = item_of(invocation);
  let width = ceil_div(params.cols, 4u);
  let tiles_across = ceil_div(width, VECS);
  let row = item / tiles_across;
  let first_v = item % tiles_across * VECS;
  if (row >= params.rows) { return; }

  #if OVERFLOW
  let start = structure[params.segments_at + 2u * row];
  let end = structure[params.segments_at + 2u * row + 1u];
  #else
  let start = structure[row];
  let end = min(structure[row + 1u], start + SEGMENT);
  #end

  #each v < VECS
  let v_$v = min(first_v + $vu, width - 1u);
  var sum_$v = vec4f();
  #end
  for (var at = start; at < end; at++) {
    let value = values[at];
    let b_row = structure[params.columns_at + at] * width;
    #each v < VECS
    sum_$v += value * B[b_row + v_$v];
    #end
  }

  #if OVERFLOW
  #each v < VECS
  if (first_v + $vu < width) { result[row * width + v_$v] = sum_$v; }
  #end
  #else
  let last_segment = structure[params.first_segments_at + row + 1u];
  for (var segment = structure[params.first_segments_at + row]; segment < last_segment; segment++) {
    #each v < VECS
    sum_$v += overflow[segment * width + v_$v];
    #end
  }
  var tile: array<vec4f, VECS>;
  #each v < VECS
  tile[$v] = sum_$v;
  #end
  for (var v = first_v; v < min(first_v + VECS, width); v++) {
    result[row * width + v] = with_padding(chain(row, v, tile[v - first_v]), v, params.cols, 0.0);
  }
  #end
}
