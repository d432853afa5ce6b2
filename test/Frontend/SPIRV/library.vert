// RUN: slxc --emit=ir -O0 %s -o %t.sir
// RUN: slx-run %t.sir --entry main --set x=0.5 --set v=0.6,-0.8,0 --set i=-7 --set k=2 | FileCheck %s
// The functions that no core operation has, against the values of their definitions.
#version 450
in float x;
in vec3 v;
uniform int i, k;
out vec4 hyperbolic, inverses, ints, lanes, scalars, inverted;
out vec3 refracted, facing;

void main() {
  hyperbolic = vec4(sinh(x), cosh(x), tanh(x), degrees(x));
  // CHECK: hyperbolic = vec4(0.52109{{[0-9]*}}, 1.1276{{[0-9]*}}, 0.46211{{[0-9]*}}, 28.647{{[0-9]*}})
  inverses = vec4(asinh(-x), acosh(x + 1.0), atanh(x), radians(x));
  // CHECK: inverses = vec4(-0.48121{{[0-9]*}}, 0.96242{{[0-9]*}}, 0.54930{{[0-9]*}}, 0.0087266{{[0-9]*}})
  ints = vec4(abs(i), sign(i), clamp(i, -3, k), max(ivec2(i, 5), k).x);
  // CHECK: ints = vec4(7.0, -1.0, -3.0, 2.0)
  ivec3 n = ivec3(4, 5, 6);
  n[k - 1] = i;
  bvec3 above = greaterThan(v, vec3(0));
  lanes = vec4(n[k] + n.y, any(above), all(above), mix(v, vec3(9), not(above)).y);
  // CHECK: lanes = vec4(-1.0, 1.0, 0.0, 9.0)
  float whole, fraction = modf(x - 3.0, whole);
  scalars = vec4(whole + 10.0 * fraction, fma(x, x, x), ldexp(x, k), smoothstep(0.0, 2.0, x));
  // CHECK: scalars = vec4(-7.0, 0.75, 2.0, 0.15625)
  mat4 m = mat4(x, 0, 0, 1, 0, 2, 1, 0, 0, 0, 4, 0, 1, 0, 0, 4);
  inverted = inverse(m) * vec4(4.5, 4, 14, 17) * determinant(m) / determinant(mat2(m));
  // CHECK: inverted = vec4(8.0, 16.0, 24.0, 32.0)
  refracted = refract(v, vec3(0, 1, 0), x);
  // CHECK: refracted = vec3(0.3, -0.95393{{[0-9]*}}, 0.0)
  facing = faceforward(vec3(1, 2, 3), v, vec3(1, 0, 0));
  // CHECK: facing = vec3(-1.0, -2.0, -3.0)
}
