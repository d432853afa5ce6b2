// RUN: exits 1 slxc -x nihcode %s -o %t.shbin 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=error:
// Declarations that make no sense.
.alias short c0 as (1, 2)
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'c0' has 4 lanes, but gets 2 values
.alias short c1
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'short' is already declared
.alias r3 c1
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'r3' is the name of a register
.alias down c7-c4
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: a range must go up through registers of one kind
.alias part c4.x-c7
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: a range of registers cannot have a swizzle
.alias many c4-c7 as 1
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: a range of registers cannot have a semantic or a value
.alias moving c0[a0]
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: a declaration cannot use an address register
.alias fixed r0 as (1, 2, 3, 4)
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: only a uniform can have a value
.alias count i0 as (256, 0, 0, 0)
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: an integer must be a whole number from 0 to 255
.alias truth b0 as 2
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: a bool must be 0 or 1
.alias odd c2.x as 1.2.3
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: '1.2.3' is not a valid number
.alias where o0 as positon
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: unknown semantic 'positon'; did you mean 'position'?
.alias tint r0 as color
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: only an output register can have a semantic
.alias far o7 as color
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: only 'o0' to 'o6' can have a semantic
.alias uv o1.yx as texcoord0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: an output must name its lanes once each, in order
.alias st o2.xy as texcoord1
.alias eye o2.yzw as view
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: a lane of 'o2.yzw' already has a semantic
main:
st:
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'st' is already declared
  end
