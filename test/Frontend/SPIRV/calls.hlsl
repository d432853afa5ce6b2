// RUN: sh %S/Inputs/forms.sh %t %s --set v0=1,2,3,4 --set scale=10 | FileCheck %s
// A callee gives back the arguments and the globals that it stores to.
float scale;
static float total = 1;
struct Pair { float first, second; };

void add(float amount) { total += amount * scale; }
bool exchange(inout Pair both, out float old) {
  old = both.first;
  if (old > 1)
    return false;
  both.first = both.second;
  add(old);
  return true;
}

float4 main(float4 p : POSITION) : SV_Position {
  Pair both = {p.x, p.y};
  float one, two;
  exchange(both, one);
  if (!exchange(both, two))
    return float4(both.first, one, two, total);
  return 0;
}
// CHECK-COUNT-3: (position) = 2, 1, 2, 11
