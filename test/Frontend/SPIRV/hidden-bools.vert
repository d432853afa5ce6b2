// RUN: glslangValidator --quiet -V %s -o %t.spv
// RUN: slxc --emit=reflect %t.spv | tr -d ' \n"' | FileCheck %s
// In a module, an unsigned int of a block that is only compared with zero is a bool.
#version 450
layout(binding = 0) uniform Settings { bool on; uint count; };
void main() { gl_Position = vec4(on && count != 0u ? count : 1u); }
// CHECK: {name:on,type:bool,register:b0,count:1},{name:count,type:uint,register:c0,count:1}
