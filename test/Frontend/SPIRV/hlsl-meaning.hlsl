// RUN: slx-run %s --set p=1,2,3,4 | FileCheck %s
// `*` multiplies matrices element by element, and `lit` takes a power.
#define PRODUCT(a, b) mul(a, b)
float4 main(float4 p : POSITION, out float4 color : COLOR, out float3 view : VIEW) : SV_Position {
  float2x2 m = float2x2(p), n = float2x2(p.wzyx), scaled = m;
  scaled *= n;
  color = lit(p.x, p.y, p.z);
  view = float3(mul(m, n)[0][1], PRODUCT(m, n)[1][0], scaled[0][1]);
  return float4((m * n)[0], (abs(m) * (n + 1))[1]);
}
// CHECK: (position) = 4, 6, 9, 8
// CHECK: (color) = 1, 1, 8, 1
// CHECK: (view) = 5, 20, 6,
