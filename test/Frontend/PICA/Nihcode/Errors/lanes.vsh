// RUN: exits 1 slxc -x nihcode %s -o %t.shbin 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=error:
// The numbers of lanes must agree.
.alias uv v1.zw
main:
  mov r0.xy, v0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'v0' has 4 lanes, but 'mov' needs 2 here
  dp4 r0.x, v0.xyz, c0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'v0.xyz' has 3 lanes, but 'dp4' needs 4 here
  dph r0.x, c0, v0.xyz
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'v0.xyz' has 3 lanes, but 'dph' needs 4 here
  mova v0.x
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'v0.x' has 1 lane, but 'mova' needs 2 here
  rcp r0.yz, v0.zw
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'rcp' computes one value
  mov r0.xx, uv
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: a destination cannot name a lane twice
  mov r0.x, uv.z
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'uv' has 2 lanes here, which a swizzle calls 'xy'
  mov r0, v0.rgba
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: a swizzle is one to four of the letters
  mov r0, v0.xyzwx
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: a swizzle is one to four of the letters
  end
