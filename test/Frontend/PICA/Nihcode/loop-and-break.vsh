// RUN: slx-run %s --set v0=3 --set c1=1,0,0,0,2,0,0,0,4,0,0,0,8 | FileCheck %s
// A loop counts in lcnt, and break leaves it with or without a condition.
.alias k c0 as (0, 1, 10, 100)

.alias turns i2 as (3, 1, 1, 0)
main:
  mov r0, k.xxxx
  loop turns
    add r0.x, r0.x, k[lcnt].x
    add r0.y, r0.y, k.y
    cmp r0.yy, v0.xx, >=, >=
    break cc.x
  endloop
  loop turns
    add r0.z, r0.z, k[aL].x
    break
  endloop
  mov o0, r0
  end

// CHECK: o0{{.*}} = 7, 3, 1, 0{{$}}
