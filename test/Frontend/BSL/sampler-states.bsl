// RUN: slxc --emit=ir --passes=expand-variations,resolve-mixins %s | FileCheck %s
// A sampler block ignores case, has its defaults filled in, and is removed.
shader Test { code {
  SamplerState empty {};
  SamplerComparisonState full {
    Filter = comparison_anisotropic; addressu = Mirror; AddressV = CLAMP; AddressW = MIRROR_ONCE;
    BorderColor = float4(1, 0, 0.5, 1); MaxAnisotropy = 8;
    MinLOD = 1; MaxLOD = 4.5f; MipLODBias = -0.5; ComparisonFunc = LESS_EQUAL;
  };
  SamplerState gray { AddressU = BORDER; BorderColor = 0.5; };
  void fsmain() {}
} }
// CHECK: empty = [sampler = [filter = "MIN_MAG_MIP_LINEAR", addressU = "WRAP", addressV = "WRAP", addressW = "WRAP", borderColor = vec4(0.0, 0.0, 0.0, 0.0), maxAnisotropy = 1, minLOD = -3.4028235e+38, maxLOD = 3.4028235e+38, mipLODBias = 0.0, comparisonFunc = "ALWAYS"]]
// CHECK: full = [sampler = [filter = "COMPARISON_ANISOTROPIC", addressU = "MIRROR", addressV = "CLAMP", addressW = "MIRROR_ONCE", borderColor = vec4(1.0, 0.0, 0.5, 1.0), maxAnisotropy = 8, minLOD = 1.0, maxLOD = 4.5, mipLODBias = -0.5, comparisonFunc = "LESS_EQUAL"]]
// CHECK: addressU = "BORDER", {{.*}} borderColor = vec4(0.5, 0.5, 0.5, 0.5)
// CHECK: SamplerComparisonState full;
