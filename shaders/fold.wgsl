// What both reductions fold with: the minimum, the maximum or the sum.

#if MIN
const NEUTRAL = HUGE;
fn fold(a: vec4f, b: vec4f) -> vec4f { return min(a, b); }
#else
#if MAX
const NEUTRAL = -HUGE;
fn fold(a: vec4f, b: vec4f) -> vec4f { return max(a, b); }
#else
const NEUTRAL = 0.0;
fn fold(a: vec4f, b: vec4f) -> vec4f { return a + b; }
#end
#end
