// Nearest neighbours, and the assignment step of k-means. Each invocation takes ROWS queries past one block of
// candidates, 4 VECS at a time, with the inner products in registers. Distances are never stored, only the best.

struct Params {
  rows: u32,
  candidates: u32,
  inner: u32,
  count: u32,
  // Where this dispatch's queries and candidates lie in their whole matrices.
  first_query: u32,
  first_candidate: u32,
  skip_self: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> result: array<f32>;
@group(0) @binding(2) var<storage, read> queries: array<vec4f>;
// The candidates.
@group(0) @binding(3) var<storage, read> B: array<vec4f>;
@group(0) @binding(4) var<storage, read> query_squares: array<vec4f>;
@group(0) @binding(5) var<storage, read> candidate_squares: array<vec4f>;

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let item = item_of(invocation);
  if (item / TEAM * TEAM * ROWS >= params.rows) { return; }
  let first_row = min(item * ROWS, params.rows);
  let height = min(ROWS, params.rows - first_row);
  let depth = ceil_div(params.inner, 4u);
  if (params.first_candidate == 0u) {
    for (var r = 0u; r < height; r++) { clear_list(first_row + r); }
  }
  #each r < ROWS
  let row_$r = min(first_row + $ru, params.rows - 1u) * depth;
  #end

  for (var first = 0u; first < params.candidates; first += 4u * VECS) {
    #each v < VECS
    let picks_$v = min(LANE + first + 4u * $vu, vec4u(params.candidates - 1u));
    let at_$v = picks_$v * depth;
    #end
    #each r < ROWS, v < VECS
    var sum_$r_$v = vec4f();
    #end
    for (var step = 0u; step < depth; step++) {
      #each r < ROWS
      let query_$r = queries[row_$r + step];
      #end
      #each v < VECS
      let four_$v = four_of_b(at_$v + step, invocation);
      #each r < ROWS
      sum_$r_$v += query_$r * four_$v;
      #end
      #end
    }

    var products: array<vec4f, ROWS * VECS>;
    var squares: array<vec4f, VECS>;
    #each v < VECS
    squares[$v] = vec4f(
      candidate_squares[picks_$v.x].x, candidate_squares[picks_$v.y].x,
      candidate_squares[picks_$v.z].x, candidate_squares[picks_$v.w].x
    );
    #each r < ROWS
    products[$ru * VECS + $vu] = sum_$r_$v;
    #end
    #end
    for (var r = 0u; r < height; r++) {
      let row = first_row + r;
      let own_square = query_squares[row].x;
      var limit = farthest(row);
      for (var v = 0u; v < VECS; v++) {
        let distances = max(own_square + squares[v] - 2.0 * products[r * VECS + v], vec4f());
        if (all(distances >= vec4f(limit))) { continue; }
        for (var i = 0u; i < 4u && first + 4u * v + i < params.candidates; i++) {
          let candidate = params.first_candidate + first + 4u * v + i;
          let is_self = params.skip_self == 1u && candidate == params.first_query + row;
          if (distances[i] < limit && !is_self) {
            insert(row, candidate, distances[i]);
            limit = farthest(row);
          }
        }
      }
    }
  }
}
