// RUN: slxc %s 2>&1 | FileCheck %s
// HLSL's attributes and indices stay; an unknown attribute is dropped with a warning.
shader Kept { code {
  [colour] Texture2D map;
  // CHECK: :[[@LINE-1]]:4: warning: ignoring the unknown attribute 'colour'; did you mean 'color'?
  [[vk::binding(1)]] Texture2D bound;
  [numthreads(1, 1, 1)] void csmain() {
    int a[2], color = 0;
    [unroll] for (int i = 0; i < 2; ++i) a[color] = i;
  }
} }
// CHECK:      {{^}}  Texture2D map;
// CHECK:      {{\[\[}}vk::binding(1)]] Texture2D bound;
// CHECK-NEXT: [numthreads(1, 1, 1)] void
// CHECK:      [unroll] for (int i = 0; i < 2; ++i) a[color] = i;
