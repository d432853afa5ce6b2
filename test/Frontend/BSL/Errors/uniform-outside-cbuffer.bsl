// RUN: exits 1 slxc %s 2>&1 | FileCheck %s
// Only resources, statics and shared memory may be global.
shader Loose { code {
  struct Light { float3 direction; };
  static float fine; groupshared uint shared_too; StructuredBuffer<Light> lights;
  float4 tint;
// CHECK: :[[@LINE-1]]:10: error: the uniform 'tint' must be in a cbuffer
  Light sun;
// CHECK: :[[@LINE-1]]:9: error: the uniform 'sun' must be in a cbuffer
  const float Pi = 3.14;
// CHECK: :[[@LINE-1]]:15: error: the uniform 'Pi' must be in a cbuffer; for a constant, add 'static'
} }
