// A tinted, see-through panel with 24 variations: a normal map or none, fog or
// none, a light count and a quality level.
options { transparent = true; };

shader GlassPanel {
  variations {
    NORMAL_MAP = { false, true };
    FOG = { false, true };
    LIGHTS = { 1, 2, 4 };
    [name("Highlights"), show] QUALITY = { [name("Off")] 0, [name("On")] 1 };
  };
  depth { write = false; };
  blend {
    target { enabled = true; color = { srcA, srcIA, add }; };
  };

  code {
    [internal]
    cbuffer Scene {
      float4x4 gWorldViewProjection;
      float4x4 gWorld;
      float3 gEye;
      float4 gLightDirections[4];
      float4 gLightColors[4];
    };
    cbuffer Material {
      [color] float4 gTint = { 0.6f, 0.8f, 0.9f, 0.35f };
      float gShininess = 80.0f;
      float gFogDensity = 0.02f;
    };
    Texture2D gNormalMap = normal;
    [alias(gNormalMap)]
    SamplerState gNormalSampler { AddressU = MIRROR; AddressV = MIRROR; };

    struct Surface {
      float4 position : SV_Position;
      float3 place : TEXCOORD0;
      float2 uv : TEXCOORD1;
      float3 normal : NORMAL;
      float3 tangent : TANGENT;
    };

    Surface vsmain(float3 position : POSITION, float3 normal : NORMAL, float3 tangent : TANGENT, float2 uv : TEXCOORD0) {
      Surface result;
      result.position = mul(gWorldViewProjection, float4(position, 1));
      result.place = mul(gWorld, float4(position, 1)).xyz;
      result.normal = mul((float3x3)gWorld, normal);
      result.tangent = mul((float3x3)gWorld, tangent);
      result.uv = uv;
      return result;
    }

    float4 fsmain(Surface surface) : SV_Target0 {
      float3 n = normalize(surface.normal);
    #if NORMAL_MAP
      float3 t = normalize(surface.tangent);
      float3 bump = gNormalMap.Sample(gNormalSampler, surface.uv).xyz * 2 - 1;
      n = normalize(bump.x * t + bump.y * cross(n, t) + bump.z * n);
    #endif
      float3 toEye = gEye - surface.place;
      float3 view = normalize(toEye);
      float3 color = 0;
      for (int i = 0; i < LIGHTS; ++i) {
        float3 light = gTint.rgb * saturate(dot(n, gLightDirections[i].xyz));
      #if QUALITY
        light += pow(saturate(dot(n, normalize(view + gLightDirections[i].xyz))), gShininess);
      #endif
        color += light * gLightColors[i].rgb;
      }
      float alpha = lerp(gTint.a, 1, pow(1 - saturate(dot(n, view)), 5));
    #if FOG
      alpha *= exp(-gFogDensity * length(toEye));
    #endif
      return float4(color, alpha);
    }
  };
};
