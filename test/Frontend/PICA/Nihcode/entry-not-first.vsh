// RUN: slx-run %s --set v0=1,2,3,4 | FileCheck %s
// RUN: slx-run %s --set v0=1,2,3,4 --entry=helper | FileCheck %s --check-prefix=SECOND
// The entry is an address, wherever its label stands.
helper:
  mov o0, -v0
  end
main:
  mov o0, v0
  end

// CHECK: o0{{.*}} = 1, 2, 3, 4{{$}}
// SECOND: o0{{.*}} = -1, -2, -3, -4{{$}}
