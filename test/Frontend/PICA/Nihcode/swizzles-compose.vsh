// RUN: slx-run %s --set v0=1,2,3,4 | FileCheck %s
// A swizzle counts through the lanes of the alias or the swizzle before it.
.alias back v0.wzy
.alias inner back.zx
.alias uv o0.zw as texcoord0
main:
  mov uv.y, back.x
  mov uv.x, inner.x
  mov o0.xy, v0.wzyx.yx
  end

// CHECK: o0{{.*}} = 3, 4, 2, 4{{$}}
