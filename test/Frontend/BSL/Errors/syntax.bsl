// RUN: exits 1 slxc %s 2>&1 | FileCheck %s
// Parsing goes on after a syntax error.
shader Broken {
  depth { read = ; }
// CHECK: :[[@LINE-1]]:18: error: expected {{.*}}, found ';'
  raster { cull = none }
// CHECK: :[[@LINE-1]]:23: error: expected ';' after 'none'
}
technique Old {}
// CHECK: :[[@LINE-1]]:1: error: expected 'shader', 'mixin', 'subshader' or 'options', found 'technique'
