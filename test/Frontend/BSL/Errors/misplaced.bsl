// RUN: exits 1 slxc %s 2>&1 | FileCheck %s
// Each kind of block has its places, and a shader one definition.
shader Outer {
  pass { mixin Part; }
// CHECK: :[[@LINE-1]]:16: error: a pass holds only code and render states
  mixin Inner {}
// CHECK: :[[@LINE-1]]:9: error: a mixin is defined at the top level or in a sub-shader
  options {}
// CHECK: :[[@LINE-1]]:3: error: 'options' belongs at the top level
}
subshader Hook { depth {} }
// CHECK: :[[@LINE-1]]:18: error: a sub-shader holds only definitions of mixins
shader Outer {}
// CHECK: :[[@LINE-1]]:8: error: the shader 'Outer' is already defined
