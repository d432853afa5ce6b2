// RUN: slxc --emit=ir -O0 %s | FileCheck %s
// A condition without side effects is the test of its loop, and has no branch.
#version 330
in vec4 p;
void main() {
  vec4 sum = p;
  for (int i = 0; i < 8 && (sum.x * 2.0 < 9.0 || sum.y + 1.0 > 0.0); ++i) {
    vec4 twice = sum * 2.0;
    sum = twice;
  }
  gl_Position = sum;
}
// CHECK:      while {
// CHECK-NOT:    if
// CHECK:        %[[EITHER:.*]] = or
// CHECK-NEXT:   %[[BOTH:.*]] = and %{{.*}}, %[[EITHER]]
// CHECK-NEXT:   yield %[[BOTH]]
// CHECK-NEXT: } {
// CHECK:        %twice = var
// CHECK:      } {
// CHECK:        store %i,
