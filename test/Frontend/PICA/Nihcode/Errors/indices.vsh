// RUN: exits 1 slxc -x nihcode %s -o %t.shbin 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=error:
// An index stays in its bank.
.temp sum
main:
  mov r0, r15[2]
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: this index leads to register 17, but there are only 0 to 15
  mov r0, c0[a0-1]
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: this index leads to register -1
  mov r0, c0[99999999999]
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: '99999999999' is not a valid index
  mov r0, r1[a0]
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: only a float uniform can be indexed
  mov r0, c0[a0+a1]
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: an index can add one address register
  mov r0, c9[1-a0]
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: an index can add one address register
  mov r0, c0[r1]
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: only 'a0', 'a1' and 'lcnt' can be an index
  mov r0, sum[1]
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'sum' cannot be indexed
  end
