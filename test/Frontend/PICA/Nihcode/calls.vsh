// RUN: slx-run %s --set v0=0 | FileCheck %s
// A call runs from one label until another, always or on a condition.
.alias k c0 as (0, 1, 10, 100)

.alias enabled b3 as 1
main:
  mov r0, k.xxxx
  cmp k.xy, v0.xx, ==, ==
  call bump until bumped
  call bump until bumped if enabled
  call bump until bumped if b4
  call bump until bumped if cc.x
  call bump until bumped if cc.y
  mov o0, r0
  end
bump:
  add r0.x, r0.x, k.y
bumped:

// CHECK: o0{{.*}} = 3, 0, 0, 0{{$}}
