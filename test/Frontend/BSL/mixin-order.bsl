// RUN: slxc %s 2>&1 | FileCheck %s
// Code follows the uses, depth first, each mixin once, and the shader comes last.
mixin Left { mixin Base; code { static int left; } }
shader User { code { static int own; } mixin Right; mixin Left; code { [numthreads(1, 1, 1)] void csmain() {} } }
mixin Right { code { static int right; } mixin Base; }
mixin Base { code { static int base; } }
// CHECK:      int base;
// CHECK-NEXT: int right;
// CHECK-NEXT: int left;
// CHECK-NEXT: int own;
