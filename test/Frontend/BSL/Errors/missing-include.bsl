// RUN: exits 1 slxc --engine-dir %S %s 2>&1 | FileCheck %s
// A path variable needs its option.
#include "$EDITOR$\Gizmo.bslinc"
// CHECK: :[[@LINE-1]]:10: error: '$EDITOR$' has no folder; give it with '--editor-dir'
#include "$ENGINE$\Absent.bslinc"
// CHECK: :[[@LINE-1]]:10: error: cannot find 'Absent.bslinc' in
