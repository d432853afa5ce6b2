// RUN: exits 1 slxc -x nihcode %s -o %t.shbin 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=error:
// Each line that cannot be parsed gets an error.
.alias half c0 as (1/2, 0, 0, 0)
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: unexpected '/'; nihcode has no division
.alias word c1 as (abc, 0, 0, 0)
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: expected a number, found 'abc'
.alias alone
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: expected a register after 'alone'
.alais k c0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: unknown directive '.alais'; did you mean '.alias'?
.include common.h
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: expected a path in double quotes, found 'common'
.fvec matrix[4]
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: '.fvec' is picasso's syntax, but this file is nihcode
main:
  mov r0,
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: expected an operand after ','
  mov r0, c0[1
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: expected ']' after '1'
  if
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: expected a condition after 'if'
  call
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: expected a name after 'call'
  42
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: expected a label, a directive or an instruction, found '42'
  end
