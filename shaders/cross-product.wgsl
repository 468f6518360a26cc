// The first pass of A'B, for a small result and a long sum (split-K). Each invocation sums one slice of the rows into
// a register tile of 4 QUADS rows by VECS vectors. A later chain adds the slices in a fixed order, so there are no
// atomics and every run gives the same bits.

struct Params {
  length: u32,
  rows: u32,
  cols: u32,
  slices: u32,
  // 1 if earlier blocks of rows are already in the result.
  continues: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> result: array<vec4f>;
@group(0) @binding(2) var<storage, read> A: array<vec4f>;
@group(0) @binding(3) var<storage, read> B: array<vec4f>;

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let item = item_of(invocation);
  let height = ceil_div(params.rows, 4u);
  let width = ceil_div(params.cols, 4u);
  let tiles_down = ceil_div(height, QUADS * TEAM) * TEAM;
  let tiles_across = ceil_div(width, VECS);
  // Neighbouring invocations read neighbouring columns of A.
  let first_quad = item % tiles_down * QUADS;
  let first_v = item / tiles_down % tiles_across * VECS;
  let slice = item / (tiles_down * tiles_across);
  if (slice >= params.slices) { return; }

  #each q < QUADS
  let quad_$q = min(first_quad + $qu, height - 1u);
  #end
  #each v < VECS
  let v_$v = min(first_v + $vu, width - 1u);
  #end
  #each q < QUADS, i < 4, v < VECS
  var sum_$q_$i_$v = vec4f();
  #end

  let slice_length = ceil_div(params.length, params.slices);
  let end = min((slice + 1u) * slice_length, params.length);
  for (var first = slice * slice_length; first < end; first += 4u) {
    // Four rows at a time. Those past the end repeat the last one, and count for nothing.
    let rows = min(LANE + first, vec4u(end - 1u));
    let counted = LANE + first < vec4u(end);
    #each v < VECS
    let b_$v = four_of_b(rows * width + v_$v, invocation);
    #end
    #each q < QUADS
    let at_$q = rows * height + quad_$q;
    let a_$q = transpose(mat4x4f(A[at_$q.x], A[at_$q.y], A[at_$q.z], A[at_$q.w]));
    #each i < 4
    let column_$q_$i = select(vec4f(), a_$q[$i], counted);
    #each v < VECS
    sum_$q_$i_$v += b_$v * column_$q_$i;
    #end
    #end
    #end
  }

  var tile: array<vec4f, 4u * QUADS * VECS>;
  #each q < QUADS, i < 4, v < VECS
  tile[($qu * 4u + $iu) * VECS + $vu] = sum_$q_$i_$v;
  #end
  let first_row = 4u * first_quad;
  for (var row = first_row; row < min(first_row + 4u * QUADS, params.rows); row++) {
    for (var v = first_v; v < min(first_v + VECS, width); v++) {
      let at = (row * params.slices + slice) * width + v;
      var sum = tile[(row - first_row) * VECS + v - first_v];
      if (params.continues == 1u) { sum += result[at]; }
      result[at] = sum;
    }
  }
}
