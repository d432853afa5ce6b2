// RUN: slxc -x nihcode %s -o %t.shbin 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=warning:
// What is accepted, but may not be what was meant.
.alias huge c0 as (1e30, 0, 0, 0)
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: warning: this is too large for a float24
.alias gl_Color c1
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: warning: names that start with 'gl_' are reserved
.alias where o0 as position
.alias where o1.xy as texcoord0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: warning: 'where' keeps its earlier meaning
main:
  mov where.yx, v0.xy
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: warning: a destination cannot reorder lanes; this writes '.xy'
  .mov where.zw, v0.xy
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: warning: an instruction has no dot before it
  mul r0.xyz c4.xyz v0.xyz
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: warning: operands should have commas between them
  rsq o1.xy, r0.zy
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: warning: 'rsq' computes one value, from the first lane of 'r0.zy'
  end
