// RUN: exits 1 slxc %s 2>&1 | FileCheck %s
// A file that includes itself is a cycle.
#include "include-cycle.bsl"
// CHECK: :[[@LINE-1]]:10: error: the includes form a cycle
