// RUN: exits 1 slxc -x nihcode %s -o %t.shbin 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=error:
// The first thing that only one version has decides.
.out where o0 position
.alias tint o1 as color
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: '.alias' with 'as' is nihcode 0.1, but the file is nihcode 0.0.1
main:
  mov where, v0
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: the register 'v0' is nihcode 0.1, but the file is nihcode 0.0.1
  flush
