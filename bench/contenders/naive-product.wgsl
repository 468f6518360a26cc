// C = A B, one entry for each invocation. The steps say how far apart neighbours are, so either side can be transposed.
override rows: u32;
override cols: u32;
override depth: u32;
override aRowStep: u32;
override aColStep: u32;
override bRowStep: u32;
override bColStep: u32;

@group(0) @binding(0) var<storage, read> A: array<f32>;
@group(0) @binding(1) var<storage, read> B: array<f32>;
@group(0) @binding(2) var<storage, read_write> C: array<f32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= rows * cols) { return; }
  let row = id.x / cols;
  let col = id.x % cols;
  var sum = 0.0;
  for (var at = 0u; at < depth; at++) {
    sum += A[row * aRowStep + at * aColStep] * B[at * bRowStep + col * bColStep];
  }
  C[id.x] = sum;
}
