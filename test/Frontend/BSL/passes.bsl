// RUN: rm -rf %t && slxc %s -o %t
// RUN: cat %t/passes.pass0.hlsl %t/passes.pass1.hlsl | FileCheck %s
// Passes merge by number. Code outside them is in each, in source order.
mixin Base { code { static int base; } pass { code { static int base0; } } }
shader Twice {
  mixin Base;
  pass { code { static int a; } code { static int b; } }
  pass { code { static int c; } }
  code { [numthreads(1, 1, 1)] void csmain() {} }
}
// CHECK:      int base;
// CHECK-NEXT: int base0;
// CHECK-NEXT: int a;
// CHECK-NEXT: int b;
// CHECK-NEXT: csmain
// CHECK-NEXT: int base;
// CHECK-NEXT: int c;
// CHECK-NEXT: csmain
