// RUN: exits 1 slxc -x nihcode %s -o %t.shbin 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=error:
// Branches that the hardware does not have.
.version 0.1
main:
  jmp main
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: the hardware has no jump without a condition
  jmp main until done if b0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: a jump does not return
  call main
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: a call needs 'until'
  call main until done if !b0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: only 'jmp' can negate a bool uniform
  break b0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'break' cannot test a bool uniform
  jmp main if r0.x
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: a condition is a bool uniform, or the flags 'cc'
  jmp main if b0 && cc.x
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: only the flags 'cc.x' and 'cc.y' can be combined
  jmp main if cc.x || !cc.x
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: one side of '||' must test 'cc.x'
  loop i0.x
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'loop' needs a whole integer uniform
  endloop
done:
  end
