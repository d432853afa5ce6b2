// RUN: slx-run %s | FileCheck %s
// A constant that is too large is infinite, and does not wrap.
.alias huge c0 as (1e30, -1e30, 1e-30, 0)
main:
  mov o0, huge
  end

// CHECK: o0{{.*}} = inf, -inf, 0, 0{{$}}
