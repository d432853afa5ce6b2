// RUN: slx-run %s | FileCheck %s
// Constants that share a register are merged, and other lanes are 0.
.version 0.0.1
.const pair f4.wx (1.5, -2)
.const single f4.y 7
main:
  mov o0, f4
  mov o1.xy, pair
  mov o1.zw, single.xx
  flush

// CHECK: o0{{.*}} = -2, 7, 0, 1.5{{$}}
// CHECK: o1{{.*}} = 1.5, -2, 7, 7{{$}}
