// Feeds the fragment lighting unit, which takes a normal as the rotation that
// carries the z axis onto it.

float4x4 projection;
float4x4 modelView;

struct Vertex
{
    float3 position : POSITION;
    float2 uv : TEXCOORD0;
    float3 normal : NORMAL;
};

struct Output
{
    float4 position : SV_Position;
    float2 uv : TEXCOORD0;
    float4 color : COLOR;
    float3 toEye : VIEW;
    float4 rotation : NORMALQUAT;
};

// Half a turn about the direction halfway between z and the normal.
float4 rotationTo(float3 normal)
{
    if (normal.z <= -1)
        return float4(1, 0, 0, 0);
    return float4(normalize(normal + float3(0, 0, 1)), 0);
}

Output main(Vertex vertex)
{
    float4 eyePosition = mul(modelView, float4(vertex.position, 1));

    Output result;
    result.position = mul(projection, eyePosition);
    result.uv = vertex.uv;
    result.color = 1;
    result.toEye = -eyePosition.xyz;
    result.rotation = rotationTo(normalize(mul((float3x3)modelView, vertex.normal)));
    return result;
}
