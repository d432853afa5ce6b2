// RUN: slx-run %s --set v0=1,4,8,5 | FileCheck %s
// A scalar function reads the lane that is named, whichever it writes.
main:
  rcp o0.y, v0.z
  rsq o0.w, v0.y
  exp o0.z, v0.w
  log o0.x, v0.z
  ex2 o1.xy, v0.ww
  lg2 o1.zw, v0.y
  end

// CHECK: o0{{.*}} = 3, 0.125, 32, 0.5{{$}}
// CHECK: o1{{.*}} = 32, 32, 2, 2{{$}}
