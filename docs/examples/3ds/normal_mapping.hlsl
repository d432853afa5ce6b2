// Feeds the fragment lighting unit a whole tangent frame, for a normal map in
// the second texture. modelView must scale all directions alike.

float4x4 projection;
float4x4 modelView;

struct Vertex
{
    float3 position : POSITION;
    float2 uv : TEXCOORD0;
    float3 normal : NORMAL;
    float3 tangent : TANGENT;
};

struct Output
{
    float4 position : SV_Position;
    float2 colorUV : TEXCOORD0;
    float2 normalUV : TEXCOORD1;
    float4 color : COLOR;
    float3 toEye : VIEW;
    float4 rotation : NORMALQUAT;
};

// The quaternion that carries x, y and z onto t, b and n. Each case is the same
// rotation, scaled by a component that is far from zero there.
float4 rotationTo(float3 t, float3 b, float3 n)
{
    float3 lower = float3(b.z, n.x, t.y);
    float3 upper = float3(n.y, t.z, b.x);
    float3 sum = lower + upper;
    float3 difference = lower - upper;

    float4 diagonal = 1 + t.x * float4(1, -1, -1, 1)
                        + b.y * float4(-1, 1, -1, 1)
                        + n.z * float4(-1, -1, 1, 1);

    float4 q;
    if (n.z <= 0)
    {
        if (t.x >= b.y)
            q = float4(diagonal.x, sum.z, sum.y, difference.x);
        else
            q = float4(sum.z, diagonal.y, sum.x, difference.y);
    }
    else
    {
        if (t.x <= -b.y)
            q = float4(sum.y, sum.x, diagonal.z, difference.z);
        else
            q = float4(difference, diagonal.w);
    }
    return normalize(q);
}

Output main(Vertex vertex)
{
    float4 eyePosition = mul(modelView, float4(vertex.position, 1));
    float3 normal = mul((float3x3)modelView, vertex.normal);
    float3 tangent = mul((float3x3)modelView, vertex.tangent);
    float scale = length(normal);
    normal /= scale;
    float3 bitangent = cross(normal, tangent) / scale;

    Output result;
    result.position = mul(projection, eyePosition);
    result.colorUV = vertex.uv;
    result.normalUV = vertex.uv;
    result.color = 1;
    result.toEye = -eyePosition.xyz;
    result.rotation = rotationTo(cross(bitangent, normal), bitangent, normal);
    return result;
}
