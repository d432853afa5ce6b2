// Coloured vertices under one matrix.

float4x4 projection;

struct Output
{
    float4 position : SV_Position;
    float4 color : COLOR;
};

Output main(float3 position : POSITION, float4 color : COLOR)
{
    Output result;
    result.position = mul(projection, float4(position, 1));
    result.color = color;
    return result;
}
