// A box around the eye, whose corners are also directions into a cube map.

float4x4 projection;
float4x4 modelView;

struct Output
{
    float4 position : SV_Position;
    float3 direction : TEXCOORD0;
};

Output main(float3 corner : POSITION)
{
    Output result;
    result.position = mul(projection, mul(modelView, float4(corner, 1)));
    result.direction = corner;
    return result;
}
