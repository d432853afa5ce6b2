// A textured mesh, lit at each vertex by one distant light.

struct Material
{
    float4 ambient;
    float4 diffuse;
    float4 specular;
    float4 emission;
};

float4x4 projection;
float4x4 modelView;
float3 lightVec;     // The way that the light travels, in eye space.
float3 lightHalfVec; // Halfway between that and the way that the eye looks.
float4 lightClr;
Material material;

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
};

Output main(Vertex vertex)
{
    float4 eyePosition = mul(modelView, float4(vertex.position, 1));
    float3 normal = normalize(mul((float3x3)modelView, vertex.normal));

    float diffuse = max(0, -dot(lightVec, normal));
    float highlight = pow(max(0, -dot(lightHalfVec, normal)), 2);
    float4 reflected = material.ambient + material.diffuse * diffuse + material.specular * highlight;

    Output result;
    result.position = mul(projection, eyePosition);
    result.uv = vertex.uv;
    result.color = min(material.emission + lightClr * reflected, 1);
    return result;
}
