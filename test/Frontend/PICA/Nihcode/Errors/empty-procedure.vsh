// RUN: exits 1 slxc -x nihcode %s -o %t.shbin 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=error:
// A procedure ends after it starts.
main:
  call done until main
// CHECK-DAG: :[[@LINE-1]]:{{[0-9]+}}: error: there is no instruction from 'done' until 'main'
done:
  end
