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
  let team_row = item / TEAM / tiles_across * TEAM * ROWS;
  if (team_row >= params.rows) { return; }
  let first_row = team_row + item % TEAM * ROWS;
  let first_v = item / TEAM % tiles_across * VECS;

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
    let b_$v = four_of_b(b_row + v_$v, invocation);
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
  for (var row = first_row; row < min(first_row + ROWS, params.rows); row++) {
    for (var v = first_v; v < min(first_v + VECS, width); v++) {
      let sum = tile[(row - first_row) * VECS + v - first_v];
      result[row * width + v] = with_padding(chain(row, v, sum), v, params.cols, 0.0);
    }
  }
}
