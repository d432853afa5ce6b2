// RUN: slx-run %s --set v0=-1.5,2,3,4 | FileCheck %s
// Mnemonics are in any case, and a comment has three possible marks.
main:
  FLR o0, v0 ; down
  Lit o1, v0 # clamped
  min o2, v0, -v0 // negative
  dp4 o3, +v0, v0
  END

// CHECK: o0{{.*}} = -2, 2, 3, 4{{$}}
// CHECK: o1{{.*}} = 0, 2, 0, 4{{$}}
// CHECK: o2{{.*}} = -1.5, -2, -3, -4{{$}}
// CHECK: o3{{.*}} = 31.25, 31.25, 31.25, 31.25{{$}}
