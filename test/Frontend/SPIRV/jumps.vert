// RUN: sh %S/Inputs/forms.sh %t %s --set p=1,2,3,4 --set n=7 | FileCheck %s
// Loops, switches and early returns mean the same with variables and with phis.
#version 330
in vec4 p;
uniform int n;
out vec4 color;
float calls = 0.0;

float firstAbove(float limit) {
  calls += 1.0;
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < i; ++j)
      if (float(i * j) > limit)
        return float(10 * i + j);
  return -1.0;
}

void main() {
  float sum = 0.0;
  for (int i = 0; i < n; ++i) {
    switch (i) {
    case 0: sum += 1.0;
    case 1: sum += 2.0; break;
    case 3: continue;
    default: sum += 10.0;
    }
    if (i == 5) break;
    sum += 100.0;
  }
  float a = p.x, b = p.y;
  int turns = 0;
  do {
    float old = a;
    a = b;
    b = old;
  } while (++turns < n);
  gl_Position = vec4(sum, a, b, firstAbove(p.w));
  color = vec4(firstAbove(100.0), calls, 0, 0);
}
// CHECK-COUNT-3: (position) = 435, 2, 1, 32{{[[:space:]]}}o1 (color) = -1, 2, 0, 0
