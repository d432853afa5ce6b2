// RUN: slxc --emit=reflect --target=shbin %s | tr -d ' \n"' | FileCheck %s
// Parameters keep their plain names and their order, used or not, and registers pin them.
float4 first;
cbuffer Frame : register(b3) { float4x4 view : packoffset(c8); int2 size : packoffset(c20); };
float3 color;
float4 pinned[2] : register(c1);
bool lit, fog : register(b0);
Texture2D picture;
SamplerState nearest;

struct Vertex { float4 unused : NORMAL; [[vk::location(5)]] float4 far : TANGENT; float3 color : COLOR; };
float4 main(Vertex input, uint id : SV_VertexID, out float2 uv[2] : TEXCOORD1) : SV_Position {
  uv[0] = size;
  uv[1] = lit ? input.color.xy : color.xy;
  return mul(view, input.far);
}
float4 pixel(float2 uv : TEXCOORD1) : SV_Target { return picture.Sample(nearest, ddx(uv)); }

// CHECK: inputs:[{name:unused,type:float4,register:v0,count:1},{name:far,type:float4,register:v5,count:1},
// CHECK-SAME: {name:color_1,type:float3,register:v1,count:1}]
// CHECK-SAME: uniforms:[{name:first,type:float4,register:c0,count:1},{name:view,type:float4x4,register:c8,count:4},
// CHECK-SAME: {name:size,type:int2,register:c20,count:1},{name:color,type:float3,register:c3,count:1},
// CHECK-SAME: {name:pinned,type:float4[2],register:c1,count:2},{name:lit,type:bool,register:b1,count:1},
// CHECK-SAME: {name:fog,type:bool,register:b0,count:1}]
// CHECK-SAME: semantic:position,{{.*}}semantic:texcoord1,{{.*}}semantic:texcoord2,
