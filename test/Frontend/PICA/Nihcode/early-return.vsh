// RUN: slx-run %s --set b0=true | FileCheck %s
// RUN: slx-run %s | FileCheck %s --check-prefix=SECOND
// A jump to the label that ends its procedure returns.
.alias k c0 as (0, 1, 10, 100)

main:
  mov r0, k.xxxx
  call first until second
  mov o0, r0
  end
first:
  jmp second if b0
  add r0.x, r0.x, k.y
second:
  add r0.y, r0.y, k.y
  end

// CHECK: o0{{.*}} = 0, 0, 0, 0{{$}}
// SECOND: o0{{.*}} = 1, 0, 0, 0{{$}}
