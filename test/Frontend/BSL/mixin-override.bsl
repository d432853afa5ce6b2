// RUN: slxc %s 2>&1 | FileCheck --implicit-check-not=before --implicit-check-not=warning --implicit-check-not=after %s
// The last definition replaces the earlier ones entirely, without a warning.
mixin Part { variations { OLD = { 0, 1 }; } code { static int before; } }
shader User { mixin Part; code { [numthreads(1, 1, 1)] void csmain() {} } }
mixin Part { code { static int after; } }
// CHECK-COUNT-1: int after;
