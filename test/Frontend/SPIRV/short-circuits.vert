// RUN: sh %S/Inputs/forms.sh %t %s --set p=1,2,3,4 | FileCheck %s
// The right side of `&&` and `||` has its effects only if it is needed.
#version 330
in vec4 p;
float calls = 0.0;
bool count() { calls += 1.0; return true; }

void main() {
  bool both = p.x < p.y && (p.z * 2.0 < p.w || p.w + 1.0 > p.z);
  bool neither = p.x > p.y || p.z + 1.0 < p.y;
  bool called = (neither && count()) || count() || count();
  float turns = 0.0;
  while (turns < 9.0 && turns * turns < p.w)
    turns += 1.0;
  gl_Position = vec4(float(both) + 10.0 * float(neither), called, calls, turns);
}
// CHECK-COUNT-3: (position) = 1, 1, 1, 2
