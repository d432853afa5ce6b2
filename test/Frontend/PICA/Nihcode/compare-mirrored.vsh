// RUN: slx-run %s --set v0=1,2 | FileCheck %s
// RUN: slx-run %s --set v0=2,1 | FileCheck %s --check-prefix=SECOND
// Swapping the sources of a comparison mirrors its tests.
.alias k c0 as (2, 2, 0, 1)
main:
  mov o0, k.zzzz
  cmp v0.xy, k.xy, <, >=
  if cc.x
    mov o0.x, k.w
  endif
  if cc.y
    mov o0.y, k.w
  endif
  end

// CHECK: o0{{.*}} = 1, 1, 0, 0{{$}}
// SECOND: o0{{.*}} = 0, 0, 0, 0{{$}}
