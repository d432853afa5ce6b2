// RUN: slxc --emit=reflect %s | tr -d ' \n"' | FileCheck %s
// A target without an index follows the one before, from 0 in each block.
shader Targets {
  blend {
    independant = true;
    target { index = 2; writemask = R; }
    target { writemask = G; }
    target { writemask = A; index = 7; }
  }
  blend { target { writemask = B; } }
  code { [numthreads(1, 1, 1)] void csmain() {} }
}
// CHECK: independent:true
// CHECK: writemask:B}
// CHECK: writemask:RGBA}
// CHECK: writemask:R}
// CHECK: writemask:G}
// CHECK: writemask:RGBA}
// CHECK: writemask:RGBA}
// CHECK: writemask:RGBA}
// CHECK: writemask:A}
