// RUN: slx-run %s --stage=geometry --set v0=1,2,3,4 | FileCheck %s
// RUN: slxc --stage=geometry --emit=pica-asm %s | FileCheck %s --check-prefix=SECOND
// A geometry shader emits vertices.
.alias where o0 as position
main:
  setemitraw 0
  mov where, v0
  emit
  setemitraw 2, inv, prim
  mov where, -v0
  emit
  end

// CHECK: o0{{.*}} = 1, 2, 3, 4{{$}}
// CHECK: o0{{.*}} = -1, -2, -3, -4{{$}}
// SECOND: .gsh
// SECOND: setemit 0{{$}}
// SECOND: setemit 2, prim{{.*}}inv
