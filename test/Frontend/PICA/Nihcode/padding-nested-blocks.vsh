// RUN: slx-run %s --set b1=true | FileCheck %s
// RUN: slx-run %s --set b0=true --set b1=true | FileCheck %s --check-prefix=SECOND
// An inner block cannot share its end with the loop or the first arm around it.
.alias k c0 as (0, 1, 10, 100)

.alias twice i0 as (1, 0, 0, 0)
main:
  mov r0, k.xxxx
  loop twice
    loop twice
      add r0.x, r0.x, k.y
      if b0
        add r0.y, r0.y, k.y
      endif
    endloop
  endloop
  if b1
    if b0
      add r0.z, r0.z, k.y
    endif
  else
    add r0.w, r0.w, k.y
  endif
  loop twice
  endloop
  mov o0, r0
  end

// CHECK: o0{{.*}} = 4, 0, 0, 0{{$}}
// SECOND: o0{{.*}} = 4, 4, 1, 0{{$}}
