// Textured vertices under one matrix.

float4x4 projection;

void main(float3 position : POSITION, float2 uv : TEXCOORD0,
          out float4 clipPosition : SV_Position, out float2 texcoord : TEXCOORD0)
{
    clipPosition = mul(projection, float4(position, 1));
    texcoord = uv;
}
