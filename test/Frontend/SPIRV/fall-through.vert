// RUN: sh %S/Inputs/forms.sh %t %s --set first=0 | FileCheck %s
// A case falls into the next one of the source, wherever the module has that.
#version 330
in float first;

float pick(int k) {
  float sum = 0.0;
  switch (k) {
  case 0: sum += 1.0; break;
  case 2: sum += 2.0;
  default: sum += 10.0;
  case 1: if (first > 0.0) break; sum += 100.0;
  }
  return sum;
}

void main() {
  int k = int(first);
  gl_Position = vec4(pick(k), pick(k + 1), pick(k + 2), pick(k + 3));
}
// CHECK-COUNT-3: (position) = 1, 100, 112, 110
