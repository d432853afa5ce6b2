// RUN: exits 1 slxc -x nihcode %s -o %t.shbin 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=error:
// 0.0.1 reserves some names, and a lane has one value.
.version 0.0.1
.alias gl_Vertex i0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: names that start with 'gl_' are reserved
.alias dmp_light f0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: names that start with 'dmp_' are reserved
.temp _hidden
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: names that start with '_' are reserved
.alias mul t0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'mul' is reserved for an instruction
.const one f4.x 1
.const two f4.x 2
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: this lane of 'f4' already has another value
.const both f5.xx (1, 2)
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: a constant cannot name a lane twice
.const word f6.x abc
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: expected a number, found 'abc'
.out where o0 1
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: expected a semantic
main:
  flush
