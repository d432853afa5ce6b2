// RUN: exits 1 slxc %s 2>&1 | FileCheck %s
// Directives with the same text share a parse, but each keeps its own place.
/*<$static if false>*/
/*<$static if 1 + (2 / 0) > 0>*/ /*<$static endif>*/
/*<$static endif>*/
// CHECK: :[[@LINE+1]]:24: error: division by zero
  /*<$static if 1 + (2 / 0) > 0>*/ /*<$static endif>*/
