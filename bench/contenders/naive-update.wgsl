// Z <- Z * pull / push, one entry for each invocation.
@group(0) @binding(0) var<storage, read> pull: array<f32>;
@group(0) @binding(1) var<storage, read> push: array<f32>;
@group(0) @binding(2) var<storage, read_write> Z: array<f32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= arrayLength(&Z)) { return; }
  Z[id.x] *= pull[id.x] / max(push[id.x], 1e-12);
}
