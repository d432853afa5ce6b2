// RUN: slx-run %s --set v0=1,1 | FileCheck %s
// RUN: slx-run %s --set v0=1,0 | FileCheck %s --check-prefix=SECOND
// RUN: slx-run %s --set v0=0,0 | FileCheck %s --check-prefix=THIRD
// Each way to test the flags.
.alias k c0 as (0, 1, 0, 0)
.alias second cc.y
main:
  mov o0, k.xxxx
  cmp k.yy, v0.xy, ==, ==
  if cc.xy
    mov o0.x, k.y
  endif
  if !cc.xy
    mov o0.y, k.y
  endif
  if !second && cc.x
    mov o0.z, k.y
  endif
  if cc.y || !cc.x
    mov o0.w, k.y
  endif
  end

// CHECK: o0{{.*}} = 1, 0, 0, 1{{$}}
// SECOND: o0{{.*}} = 0, 0, 1, 0{{$}}
// THIRD: o0{{.*}} = 0, 1, 0, 1{{$}}
