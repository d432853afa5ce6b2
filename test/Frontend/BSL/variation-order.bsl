// RUN: slxc --emit=reflect %s | tr -d ' \n"' | FileCheck %s
// Variations are inherited and merged, in source order with the last entry fastest.
mixin Base { variations { A = { true, false }; } }
shader User { mixin Base; variations { B = { -1, 0x10, }; A = { 0, 1 }; } code { [numthreads(1, 1, 1)] void csmain() {} } }
// CHECK: values:{A:1,B:-1}
// CHECK: values:{A:1,B:16}
// CHECK: values:{A:0,B:-1}
// CHECK: values:{A:0,B:16}
// CHECK-NOT: values:{
