// RUN: exits 1 slxc %s 2>&1 | FileCheck %s
// A fault is reported once, with the first variation that has it.
shader Repeats {
  variations { N = { 0, 1, 2 }; }
  code {
#if N
    float loose;
// CHECK: :[[@LINE-1]]:11: error: the uniform 'loose'
// CHECK: note: in the variation N=1
// CHECK-NOT: error:
#endif
  }
}
