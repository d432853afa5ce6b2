// RUN: slxc -O0 --emit=ir %s | FileCheck %s
// Nothing watches the end of an else arm, and a plain end needs no nop.
main:
  loop i0
    mov r0, v0
  endloop
  if b0
    mov o0, r0
  else
    if b1
      mov o0, v0
    else
      call set until set_end
    endif
  endif
  end
set:
  mov o0, c0
set_end:

// CHECK: pica.shader
// CHECK-NOT: "nop"
