// RUN: slx-run %s --set v0=1,2,3,4 | FileCheck %s
// There can be more named temporaries than registers.
.temp s0, s1, s2, s3, s4, s5, s6, s7, s8, s9, s10, s11, s12, s13, s14, s15, s16, s17, s18, s19
.alias last s19.wzyx
main:
  mov s0, v0
  add s1, s0, v0
  add s2, s1, v0
  add s3, s2, v0
  add s4, s3, v0
  add s5, s4, v0
  add s6, s5, v0
  add s7, s6, v0
  add s8, s7, v0
  add s9, s8, v0
  add s10, s9, v0
  add s11, s10, v0
  add s12, s11, v0
  add s13, s12, v0
  add s14, s13, v0
  add s15, s14, v0
  add s16, s15, v0
  add s17, s16, v0
  add s18, s17, v0
  add s19, s18, v0
  mov o0, last
  end

// CHECK: o0{{.*}} = 80, 60, 40, 20{{$}}
