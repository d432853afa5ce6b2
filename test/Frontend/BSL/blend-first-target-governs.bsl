// RUN: slxc --emit=reflect %s | tr -d ' \n"' | FileCheck %s
// Without independent blending, every target is like the first.
shader Shared {
  blend { independent = false; target { writemask = RG; } target { writemask = A; } }
  code { [numthreads(1, 1, 1)] void csmain() {} }
}
// CHECK-COUNT-8: writemask:RG}
