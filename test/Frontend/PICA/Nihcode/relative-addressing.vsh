// RUN: slx-run %s --set v0=1,2,3,4 --set table=5,0,0,0,6,0,0,0,7,0,0,0,8,0,0,0 | FileCheck %s
// mova writes both address registers, and numbers in an index add up.
.alias table c10-c13
.alias row a1
main:
  mova v0.yx
  mov o0.x, table[a0].x
  mov o0.y, table[2+row].x
  mov o0.z, c11[a1-1].x
  mov o0.w, c12[-2].x
  end

// CHECK: o0{{.*}} = 7, 8, 6, 5{{$}}
