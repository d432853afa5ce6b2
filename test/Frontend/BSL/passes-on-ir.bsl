// RUN: slxc --emit=ir --passes= %s | slx-opt --passes=expand-variations,resolve-mixins | FileCheck %s
// The passes run on IR text too, and read the file that it names again.
shader Again {
  variations { N = { 4, 5 }; }
  code { void fsmain() { int n = N; } }
}
// CHECK: int n = 4;
// CHECK: int n = 5;
