// RUN: slxc --emit=pica-asm %s | FileCheck %s --implicit-check-not=mad
// RUN: slxc --emit=pica-asm -O0 %s | FileCheck %s --check-prefix=AS-WRITTEN
// A vector goes through one matrix at a time.
uniform mat4 projection, modelView;
attribute vec4 p;
void main() { gl_Position = projection * modelView * p; }
// CHECK-COUNT-4: dp4 {{.*}}modelView
// CHECK-COUNT-4: dp4 {{.*}}projection
// AS-WRITTEN: mad
