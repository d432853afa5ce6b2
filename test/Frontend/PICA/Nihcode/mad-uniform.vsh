// RUN: slx-run %s --set v0=1,2,3,4 | FileCheck %s
// A uniform can be any source of mad, and keeps its index.
.alias two c5 as (2, 2, 2, 2)
.alias ten c6 as (10, 10, 10, 10)
main:
  mova v0.xx
  mad o0, c5, v0, v0
  mad o1, v0, c5[a0], v0
  mad o2, v0, v0, c5[a1]
  end

// CHECK: o0{{.*}} = 3, 6, 9, 12{{$}}
// CHECK: o1{{.*}} = 11, 22, 33, 44{{$}}
// CHECK: o2{{.*}} = 11, 14, 19, 26{{$}}
