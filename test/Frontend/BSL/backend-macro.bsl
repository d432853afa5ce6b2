// RUN: slxc %s | FileCheck %s --check-prefix=HLSL
// RUN: slxc --emit=glsl %s | FileCheck %s --check-prefix=GLSL
// The macro of the target is 1 inside `code` only, and HLSL has none.
#if defined(OPENGL) || defined(VULKAN)
#error not outside
#endif
shader Portable { code {
#if defined(HLSL) || defined(VULKAN) || defined(METAL)
#error not this one
#endif
  [numthreads(4 + OPENGL, 1, 1)] void csmain() {}
} }
// HLSL: numthreads(4 + OPENGL,
// GLSL: local_size_x = 5
