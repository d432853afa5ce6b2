// RUN: rm -rf %t && slxc --set FAST=true --set EXTRA=undefined %s -o %t
// RUN: ls %t | FileCheck %s
// RUN: cmp %t/*N-2*.hlsl %t/*N-3*.hlsl
// `--set` keeps the names of the outputs, and the same code gives the same text.
shader Picked {
  variations { FAST = { false, true }; N = { 2, 3 }; EXTRA = {}; }
  code {
#if N == 2
#define UNUSED 1
#endif
    [numthreads(1, 1, 1)] void csmain() { int fast = FAST; }
  }
}
// CHECK-NOT:  hlsl
// CHECK:      {{^}}variation-selection.FAST-1_N-2_EXTRA-undefined.hlsl
// CHECK-NEXT: {{^}}variation-selection.FAST-1_N-3_EXTRA-undefined.hlsl
// CHECK-NOT:  hlsl
