// RUN: slx-run %s --set v0=1,2,3,4 | FileCheck %s
// The lanes of a source are dealt in order to the lanes that are written.
main:
  mov o0.zw, v0.xy
  add o0.xy, v0.wz, -v0.xx
  end

// CHECK: o0{{.*}} = 3, 2, 1, 2{{$}}
