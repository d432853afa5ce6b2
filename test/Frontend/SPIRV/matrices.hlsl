// RUN: sh %S/Inputs/forms.sh %t %s --set v0=1,2,3 --set m=1,2,0,0,0,1,4,0,2,0,0,0 \
// RUN:   --set wide=1,2,3,0,4,5,6,0 | FileCheck %s
// The registers of an HLSL matrix are its rows, whatever its packing.
float3x3 m;
row_major float2x3 wide;

float4 main(float3 v : POSITION, out float4 color : COLOR) : SV_Position {
  color = float4(mul(v, m), m[1][2]);
  return float4(mul(mul(wide, m), v), mul(m, m)._21, mul(transpose(wide), v.xy).z);
}
// CHECK-COUNT-3: (position) = 39, 102, 8, 15{{[[:space:]]}}o1 (color) = 7, 4, 8, 4
