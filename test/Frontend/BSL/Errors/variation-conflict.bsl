// RUN: exits 1 slxc %s 2>&1 | FileCheck %s
// A repeated variation must have the same values.
mixin Base { variations { N = { 0, 1 }; } }
shader User { mixin Base; variations { N = { 0, 2 }; } }
// CHECK: :[[@LINE-1]]:40: error: the variation 'N' already has other values
// CHECK: :[[@LINE-3]]:27: note: it is first declared here
