// RUN: slx-run %s --set v0=1,2,3,4 --set i0=2,0,0,0 --set b0=true --set c0=1,1,1,1 | FileCheck %s
// 0.0.1 has the later flow control, where the i0 of a loop is an integer uniform.
.version 0.0.1
main:
  mov t0, i0
  loop i0
    if b0
      mad t0, f0, i0, t0
    endif
  endloop
  mov o0, t0
  flush

// CHECK: o0{{.*}} = 4, 8, 12, 16{{$}}
