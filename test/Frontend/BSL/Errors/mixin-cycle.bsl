// RUN: exits 1 slxc %s 2>&1 | FileCheck %s
// A cycle of mixins is reported where it closes.
mixin A { mixin B; }
mixin B { mixin A; }
// CHECK: :[[@LINE-1]]:17: error: the mixins form a cycle: 'A' -> 'B' -> 'A'
shader User { mixin A; }
