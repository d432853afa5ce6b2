// RUN: slx-run %s --set v0=1,2,3,4 | FileCheck %s
// RUN: slx-run %s --set v0=1,2,3,4 --set b0=true | FileCheck %s --check-prefix=SECOND
// A jump can test a bool uniform for being false.
main:
  mov o0, v0
  jmp done if !b0
  mov o0, -v0
done:
  end

// CHECK: o0{{.*}} = 1, 2, 3, 4{{$}}
// SECOND: o0{{.*}} = -1, -2, -3, -4{{$}}
