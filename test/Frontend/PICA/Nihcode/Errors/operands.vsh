// RUN: exits 1 slxc -x nihcode %s -o %t.shbin 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=error:
// Operands that the hardware cannot take.
main:
  add r0, v0, v1
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: an instruction can read only one input register
  cmp v0.xy, v1.xy, <, <
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: an instruction can read only one input register
  mad r0, c0, r0, c1
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: an instruction can read only one uniform
  mov v0, r0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'v0' cannot be written
  mov r0, o1
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'o1' cannot be read
  mov r0, i0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'i0' is an integer uniform in nihcode 0.1
  mov -r0, v0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: a destination cannot be negated
  add r0, v0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'add' takes 3 operands, not 2
  nop r0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'nop' takes 0 operands, not 1
  cmp r0.xy, r1.xy, lt, <
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: expected '==', '!=', '<', '<=', '>' or '>=', found 'lt'
  setemitraw 3
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'setemitraw' needs a vertex number
  setemitraw 1, prim, prim
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'prim' is given twice
  setemitraw 1, flip
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: expected 'prim' or 'inv'
  end
