// RUN: slxc --emit=ir --passes=expand-variations,resolve-mixins %s | FileCheck %s
// Default values are computed, converted to their type and removed.
shader Test { code {
  static const float Half = 1 / 2.0;
  typedef float3 Tint;
  cbuffer Values {
    bool on = true;
    int count = -(7 / 2), mask = 1 << 4 | 0x3;
    uint all = ~0u;
    float gain = 2 * Half + 1;
    Tint tint = { 1, .5f, -2e1 };
    float4 fill = 0.25;
    vector<int, 3> cell = int3(int2(1, 2), 3.9);
    row_major float2x2 turn = { { 0, 1 }, { -1, 0 } };
    float steps[1 + 1] = { 3, 4, };
    float2 placed : packoffset(c9) = (float2)5;
  };
  Texture2D a = white, b = black;
  TextureCube<float4> c : register(t3) = normal;
  void fsmain() {}
} }
// CHECK: on = [default], count = [default = -3], mask = [default = 19], all = [default = "4294967295"], gain = [default = 2.0]
// CHECK: tint = [default = (1.0, 0.5, -20.0)], fill = [default = (0.25, 0.25, 0.25, 0.25)], cell = [default = (1, 2, 3)]
// CHECK: turn = [default = (0.0, 1.0, -1.0, 0.0)], steps = [default = (3.0, 4.0)], placed = [default = (5.0, 5.0)]
// CHECK: a = [default = "white"], b = [default = "black"], c = [default = "normal"]
// CHECK: static const float Half = 1 / 2.0;
// CHECK: int count, mask;
// CHECK: float2 placed : packoffset(c9);
// CHECK: Texture2D a, b;
// CHECK: c : register(t3);
