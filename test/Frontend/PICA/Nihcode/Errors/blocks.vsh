// RUN: exits 1 slxc -x nihcode %s -o %t.shbin 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=error:
// Blocks must nest.
main:
  endif
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: this 'endif' matches no 'if'
  if b0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: this 'if' has no 'endif'
  else
  else
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: an 'if' can have only one 'else'
  endloop
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: this 'endloop' matches no 'loop'
  loop i0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: this 'loop' has no 'endloop'
  else
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: this 'else' matches no 'if'
  end
