// RUN: slxc --emit=pica-header %s | FileCheck %s
// In 0.0.1 only aliases of uniforms that no .const sets are exported.
.alias corner i0
.alias early f4.y
.const known f4.x 1
.alias scale f5
main:
  mul o0, corner, scale
  flush

// CHECK-NOT: {{corner|early|known}}
// CHECK: scale 0x05
// CHECK-NOT: {{corner|early|known}}
