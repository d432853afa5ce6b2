// RUN: exits 1 slxc %s 2>&1 | FileCheck %s
// An unknown mixin is reported in the variation that uses it.
mixin Shadows {}
shader User {
  variations { SOFT = { 0, 1 }; }
#if SOFT
  mixin Shadow;
// CHECK: :[[@LINE-1]]:9: error: unknown mixin 'Shadow' (valid: Shadows); did you mean 'Shadows'?
// CHECK: note: in the variation SOFT=1
#endif
}
