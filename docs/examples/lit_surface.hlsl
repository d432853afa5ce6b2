// A pixel shader whose shadows, fog and texture slot the engine chooses.

cbuffer Scene : register(b0) {
  float3 toLight;
  int shadowQuality;
  float3 fogColor;
  bool fogEnabled;
};
Texture2D albedoMap : register(t0 /*<$override t@albedoSlot>*/);
Texture2D shadowMap : register(t7);
SamplerState bilinear : register(s0);

/*<$prog start>*/
/*<$prog define int @_taps = @isMobile ? 2 : 8>*/
/*<$prog export @_taps>*/
/*<$prog end>*/

float softShadow(float2 uv) {
  const int taps = 4 /*<$override @_taps>*/;
  float lit = 0;
  for (int i = 0; i < taps; ++i)
    lit += shadowMap.SampleLevel(bilinear, uv + 0.002 * float2(cos(i), sin(i)), 0).r;
  return lit / taps;
}

float4 main(float3 normal : NORMAL, float2 uv : TEXCOORD0, float depth : TEXCOORD1) : SV_Target {
  float3 color = albedoMap.Sample(bilinear, uv).rgb * saturate(dot(normalize(normal), toLight));
  /*<$dynamic if @shadowQuality >= 2 && !@isMobile>*/
  color *= softShadow(uv);
  /*<$dynamic elif @shadowQuality>*/
  color *= shadowMap.SampleLevel(bilinear, uv, 0).r;
  /*<$dynamic endif>*/
  /*<$static if @hasFog>*/
  /*<$dynamic if @fogEnabled>*/
  color = lerp(fogColor, color, exp(-0.02 * depth));
  /*<$dynamic endif>*/
  /*<$static endif>*/
  return float4(color, 1);
}
