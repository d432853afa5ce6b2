// RUN: sh %S/Inputs/forms.sh %t %s --set v=1,2,3 --set k=1 --set m=1,2,0,0,0,1,4,0,2,0,0,0 \
// RUN:   --set wide=1,2,3,0,4,5,6,0 | FileCheck %s
// The registers of a GLSL matrix are its rows, while an index picks a column.
#version 330
in vec3 v;
uniform int k;
uniform mat3 m;
uniform mat3x2 wide;
out vec4 color, normalquat;
out vec3 view;
out vec2 uv0, uv1, uv2;

void main() {
  gl_Position = vec4(m * v, determinant(m));
  color = vec4(v * m, m[2][1]);
  mat3 edited = m;
  edited[k] = v;
  normalquat = vec4(edited * vec3(1, 10, 100), (m * m)[0][1]);
  view = inverse(m) * vec3(5, 14, 2);
  uv0 = wide * m * v;
  uv1 = wide[k];
  uv2 = outerProduct(v.xy, v)[2] + transpose(wide)[1].xz;
}
// CHECK-COUNT-3: (position) = 5, 14, 2, 16{{[[:space:]]}}o1 (color) = 7, 4, 8, 4

// RUN: slx-run %s --set v=1,2,3 --set k=1 --set m=1,2,0,0,0,1,4,0,2,0,0,0 --set wide=1,2,3,0,4,5,6,0 \
// RUN:   | FileCheck %s --check-prefix=REST
// REST: (normalquat) = 11, 420, 32, 8
// REST: (view) = 1, 2, 3,
// REST: (texcoord0) = 39, 102,
// REST: (texcoord1) = 2, 5,
// REST: (texcoord2) = 7, 12,
