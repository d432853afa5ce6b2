// RUN: slxc --emit=reflect %s | tr -d ' \n"' | FileCheck %s
// Directives may stand between any two statements, and follow the rules of C.
shader Steered {
  variations { MODE = { 0, 1, 2 }; }
  blend { target {
#if MODE + MISSING == 0
    writemask = R;
#elif defined(MODE) && MODE < 2
    writemask = G;
#elif MODE == 2
#define B R
    writemask = B;
#endif
  } }
  code { [numthreads(1, 1, 1)] void csmain() {} }
}
// CHECK: writemask:R}
// CHECK: writemask:G}
// CHECK: writemask:B}
