// RUN: slxc --emit=ir --passes=expand-variations,resolve-mixins %s | FileCheck %s
// Attributes stack, and the members of an internal cbuffer are internal.
shader Test { code {
  [alias(sheet)] SamplerState pick;
  [name("Sprite sheet")] [hideInInspector] Texture2D sheet;
  [internal] cbuffer Engine { float time; }
  cbuffer Material {
    [color][hdr] float3 glow;
    [spriteuv(sheet)] float4 frame;
    [internal] float secret;
  }
  void fsmain() {}
} }
// CHECK: pick = [alias = "sheet"], sheet = [displayName = "Sprite sheet", hideInInspector]
// CHECK: Engine = [internal], time = [internal], glow = [color, hdr], frame = [spriteUV = "sheet"], secret = [internal]
