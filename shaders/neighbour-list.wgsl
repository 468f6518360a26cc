// Keeps the nearest candidates of each query in order, in its row of `result`: `params.count` indices, then as many
// squared distances. Candidates must be offered by rising index, which gives ties to the lower one.

fn list_of(row: u32) -> u32 {
  return row * 4u * ceil_div(2u * params.count, 4u);
}

fn clear_list(row: u32) {
  for (var at = 0u; at < 4u * ceil_div(2u * params.count, 4u); at++) {
    result[list_of(row) + at] = select(0.0, HUGE, at >= params.count && at < 2u * params.count);
  }
}

// The distance that a candidate has to beat.
fn farthest(row: u32) -> f32 {
  return result[list_of(row) + 2u * params.count - 1u];
}

fn insert(row: u32, candidate: u32, distance: f32) {
  let indices = list_of(row);
  let distances = indices + params.count;
  var place = params.count - 1u;
  for (; place > 0u && result[distances + place - 1u] > distance; place--) {
    result[distances + place] = result[distances + place - 1u];
    result[indices + place] = result[indices + place - 1u];
  }
  result[distances + place] = distance;
  result[indices + place] = f32(candidate);
}
