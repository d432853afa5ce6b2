// Each vertex follows four of 24 bones, and is lit by one distant light.

float4x4 projection;
float3 toLight;
float3x4 bones[24]; // From the rest pose to eye space.

struct Vertex
{
    float3 position : POSITION;
    float2 uv : TEXCOORD0;
    float3 normal : NORMAL;
    int4 joints : BLENDINDICES;
    float4 weights : BLENDWEIGHT;
};

struct Output
{
    float4 position : SV_Position;
    float2 uv : TEXCOORD0;
    float4 color : COLOR;
};

Output main(Vertex vertex)
{
    float3x4 skin = 0;
    for (int i = 0; i < 4; i++)
        skin += bones[vertex.joints[i]] * vertex.weights[i];

    float3 position = mul(skin, float4(vertex.position, 1));
    float3 normal = normalize(mul((float3x3)skin, vertex.normal));

    Output result;
    result.position = mul(projection, float4(position, 1));
    result.uv = vertex.uv;
    result.color = float4(max(0, dot(normal, toLight)).xxx, 1);
    return result;
}
