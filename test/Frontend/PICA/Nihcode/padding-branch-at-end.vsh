// RUN: slx-run %s --set b0=true | FileCheck %s
// A call or a jump still happens as the last instruction of a block.
.alias k c0 as (0, 1, 10, 100)

.alias twice i0 as (1, 0, 0, 0)
main:
  mov r0, k.xxxx
  if b0
    call outer until outer_end
  endif
  loop twice
    add r0.y, r0.y, k.y
    jmp next if b0
    add r0.z, r0.z, k.y
  next:
  endloop
  mov o0, r0
  end
outer:
  call inner until inner_end
outer_end:
inner:
  add r0.x, r0.x, k.y
  if b1
    add r0.w, r0.w, k.y
  endif
inner_end:

// CHECK: o0{{.*}} = 1, 2, 0, 0{{$}}
