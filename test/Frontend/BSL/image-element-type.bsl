// RUN: slxc %s 2>&1 | FileCheck %s
// An image without an element type gets one, and an extra parenthesis is a warning.
shader Images { code {
  [layout(rg16f))] RWTexture2D reals;
  // CHECK: :[[@LINE-1]]:17: warning: ignoring this extra ')'
  [layout(r32i)] RWTexture2D ints;
  [layout(r8ui)] RWTexture3D uints;
  [layout(r32f)] RWTexture2D<float> given;
} code { [numthreads(1, 1, 1)] void csmain() {} } }
// CHECK:      {{^}}  RWTexture2D<float4> reals;
// CHECK:      {{^}}  RWTexture2D<int4> ints;
// CHECK-NEXT: {{^}}  RWTexture3D<uint4> uints;
// CHECK-NEXT: {{^}}  RWTexture2D<float> given;
