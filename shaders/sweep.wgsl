// HALS sweeps. Rows do not interact, so an invocation takes ROWS of them through every column and every repeat in
// registers, and a row of Q that it loads serves them all. VECS is the whole width of a row.

struct Params {
  rows: u32,
  cols: u32,
  repeats: u32,
  floor: f32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> result: array<vec4f>;
@group(0) @binding(2) var<storage, read> Z: array<vec4f>;
@group(0) @binding(3) var<storage, read> B: array<f32>;
@group(0) @binding(4) var<storage, read> Q: array<vec4f>;
@group(0) @binding(5) var<storage, read> shift: array<vec4f>;

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let first_row = item_of(invocation) * ROWS;
  if (first_row >= params.rows) { return; }
  #each r < ROWS
  let row_$r = min(first_row + $ru, params.rows - 1u);
  let shift_$r = shift[row_$r].x;
  #each v < VECS
  var z_$r_$v = Z[row_$r * VECS + $vu];
  #end
  #end

  for (var turn = 0u; turn < params.repeats * params.cols; turn++) {
    let j = turn % params.cols;
    let diagonal = Q[j * VECS + j / 4u][j % 4u];
    // Registers cannot be indexed, so column j is picked out by a mask.
    #each v < VECS
    let is_j_$v = LANE + 4u * $vu == vec4u(j);
    let q_$v = select(Q[j * VECS + $vu], vec4f(), is_j_$v);
    #end
    #each r < ROWS
    {
      var others = vec4f();
      #each v < VECS
      others += z_$r_$v * q_$v;
      #end
      let remainder = B[row_$r * 4u * VECS + j] - ((others.x + others.y) + (others.z + others.w));
      let divisor = diagonal + shift_$r;
      let value = vec4f(max(remainder / max(divisor, params.floor), 0.0));
      let moves = vec4<bool>(divisor > params.floor);
      #each v < VECS
      z_$r_$v = select(z_$r_$v, value, is_j_$v & moves);
      #end
    }
    #end
  }

  #each r < ROWS
  if (first_row + $ru < params.rows) {
    #each v < VECS
    result[row_$r * VECS + $vu] = z_$r_$v;
    #end
  }
  #end
}
