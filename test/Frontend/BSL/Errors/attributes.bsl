// RUN: exits 1 slxc %s 2>&1 | FileCheck %s
// An attribute must suit its type and have its argument.
shader Marked { code {
  cbuffer Values {
    [color] float2 pair;
// CHECK: :[[@LINE-1]]:6: error: 'color' applies only to a float3 or a float4, which 'pair' is not
    [spriteuv] float4 frame;
// CHECK: :[[@LINE-1]]:6: error: 'spriteuv' takes the name of a texture
  }
  [layout(rgba8)] Texture2D plain;
// CHECK: :[[@LINE-1]]:4: error: 'layout' applies only to an RWTexture or an RWBuffer
  [layout(rgb8)] RWTexture2D image;
// CHECK: :[[@LINE-1]]:11: error: unknown format 'rgb8'
  [alias(plane)] SamplerState pick;
// CHECK: :[[@LINE-1]]:10: error: there is no texture 'plane'; did you mean 'plain'?
} }
