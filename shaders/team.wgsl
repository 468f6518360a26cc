// Loads four vectors of B that every invocation in a team needs.
//
// A team is TEAM neighbouring invocations, which stay in step. It is a single invocation unless TEAMED is set; then it
// is a whole workgroup and a whole subgroup of four, and each member loads one vector and hands it to the others.

fn four_of_b(at: vec4u, invocation: Invocation) -> mat4x4f {
  #if TEAMED
  let own = B[at[invocation.member]];
  return mat4x4f(quadBroadcast(own, 0), quadBroadcast(own, 1), quadBroadcast(own, 2), quadBroadcast(own, 3));
  #else
  return mat4x4f(B[at.x], B[at.y], B[at.z], B[at.w]);
  #end
}
