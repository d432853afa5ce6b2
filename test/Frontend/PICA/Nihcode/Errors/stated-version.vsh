// RUN: exits 1 slxc -x nihcode %s -o %t.shbin 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=error:
// .version decides before anything else does.
.const one f0.x 1
// CHECK-DAG: :[[@LINE-1]]:1: error: '.const' is nihcode 0.0.1, but the file is nihcode 0.1
// CHECK-DAG: :[[@LINE-2]]:12: error: the register 'f0' is nihcode 0.0.1
.version 0.1
.version 0.0.1
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: this is nihcode 0.0.1, but the file is nihcode 0.1
.version 2
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: unknown version '2'
main:
  flush
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: 'flush' is nihcode 0.0.1
