// RUN: slx-run %s --set v0=1,2,3,4 | FileCheck %s
// A uniform in the second place is swapped, or takes the inverted form.
.alias k c7 as (2, 2, 2, 8)
main:
  add o0, v0, -k
  sge o1, v0, k
  slt o2, v0, k
  dph o3, v0.xyz, k
  dst o4, v0, k
  max o5, v0, k
  dp3 o6, v0.xyz, k.yzw
  end

// CHECK: o0{{.*}} = -1, 0, 1, -4{{$}}
// CHECK: o1{{.*}} = 0, 1, 1, 0{{$}}
// CHECK: o2{{.*}} = 1, 0, 0, 1{{$}}
// CHECK: o3{{.*}} = 20, 20, 20, 20{{$}}
// CHECK: o4{{.*}} = 1, 4, 3, 8{{$}}
// CHECK: o5{{.*}} = 2, 2, 3, 8{{$}}
// CHECK: o6{{.*}} = 30, 30, 30, 30{{$}}
