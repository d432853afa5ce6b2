// RUN: slx-run %s --set v4=2,4,6,8 --set c0=.5,.5,.5,.5 | FileCheck %s
// In 0.0.1 the registers are i, t and f, flush stops and ret does nothing.
.alias corner i4
.out where o0 position
.temp half
main:
  mov t0, corner
  ret
  mul half, t0, f0
  mov where, half
  flush
  mov where, t0

// CHECK: o0{{.*}} = 1, 2, 3, 4{{$}}
// CHECK: instructions: 5
