// result = chain(A B). Each invocation keeps ROWS x VECS vectors of the result in registers, so a value of A that
// it loads serves 4 VECS sums and a value of B serves ROWS. With a thin B, one tile spans it and A is read once.

struct Params {
  rows: u32,
  cols: u32,
  inner: u32,
  constants: array<vec4f, 8>,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> result: array<vec4f>;
@group(0) @binding(2) var<storage, read> A: array<vec4f>;
@group(0) @binding(3) var<storage, read> B: array<vec4f>;

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let item = item_of(invocation);
  let width = ceil_div(params.cols, 4u);
  let depth = ceil_div(params.inner, 4u);
  let tiles_across = ceil_div(width, VECS);
  let first_row = item / tiles_across * ROWS;
  let first_v = item % tiles_across * VECS;
  if (first_row >= params.rows) { return; }

  // A tile that hangs over an edge repeats the last row or vector, and drops those sums at the end.
  #each r < ROWS
  let row_$r = min(first_row + $ru, params.rows - 1u) * depth;
  #end
  #each v < VECS
  let v_$v = min(first_v + $vu, width - 1u);
  #end
  #each r < ROWS, v < VECS
  var sum_$r_$v = vec4f();
  #end

  let last = vec4u(params.inner - 1u);
  for (var step = 0u; step < depth; step++) {
    // Past the last row of B, A is zero.
    let b_row = min(LANE + 4u * step, last) * width;
    #each r < ROWS
    let a_$r = A[row_$r + step];
    #end
    #each v < VECS
    let b_$v = mat4x4f(B[b_row.x + v_$v], B[b_row.y + v_$v], B[b_row.z + v_$v], B[b_row.w + v_$v]);
    #each r < ROWS
    sum_$r_$v += b_$v * a_$r;
    #end
    #end
  }

  // By way of an array, so that the chain is compiled once and not once for each sum.
  var tile: array<vec4f, ROWS * VECS>;
  #each r < ROWS, v < VECS
  tile[$ru * VECS + $vu] = sum_$r_$v;
  #end
  for (var r = 0u; r < min(ROWS, params.rows - first_row); r++) {
    for (var v = first_v; v < min(first_v + VECS, width); v++) {
      let row = first_row + r;
      result[row * width + v] = with_padding(chain(row, v, tile[r * VECS + v - first_v]), v, params.cols, 0.0);
    }
  }
}
