// RUN: slxc --emit=ir --passes=expand-variations,resolve-mixins %s | FileCheck %s
// Every filter, reduction and comparison is known.
shader Test { code {
  SamplerState s0 { Filter = MIN_MAG_MIP_POINT; ComparisonFunc = NEVER; };
  SamplerState s1 { Filter = COMPARISON_MIN_MAG_POINT_MIP_LINEAR; ComparisonFunc = LESS; };
  SamplerState s2 { Filter = MINIMUM_MIN_POINT_MAG_LINEAR_MIP_POINT; ComparisonFunc = EQUAL; };
  SamplerState s3 { Filter = MAXIMUM_MIN_POINT_MAG_MIP_LINEAR; ComparisonFunc = LESS_EQUAL; };
  SamplerState s4 { Filter = MIN_LINEAR_MAG_MIP_POINT; ComparisonFunc = GREATER; };
  SamplerState s5 { Filter = COMPARISON_MIN_LINEAR_MAG_POINT_MIP_LINEAR; ComparisonFunc = NOT_EQUAL; };
  SamplerState s6 { Filter = MINIMUM_MIN_MAG_LINEAR_MIP_POINT; ComparisonFunc = GREATER_EQUAL; };
  SamplerState s7 { Filter = MAXIMUM_MIN_MAG_MIP_LINEAR; ComparisonFunc = ALWAYS; };
  SamplerState s8 { Filter = ANISOTROPIC; ComparisonFunc = NEVER; };
  void fsmain() {}
} }
// CHECK: filter = "MIN_MAG_MIP_POINT"
// CHECK: comparisonFunc = "NEVER"
// CHECK: filter = "COMPARISON_MIN_MAG_POINT_MIP_LINEAR"
// CHECK: comparisonFunc = "LESS"
// CHECK: filter = "MINIMUM_MIN_POINT_MAG_LINEAR_MIP_POINT"
// CHECK: comparisonFunc = "EQUAL"
// CHECK: filter = "MAXIMUM_MIN_POINT_MAG_MIP_LINEAR"
// CHECK: comparisonFunc = "LESS_EQUAL"
// CHECK: filter = "MIN_LINEAR_MAG_MIP_POINT"
// CHECK: comparisonFunc = "GREATER"
// CHECK: filter = "COMPARISON_MIN_LINEAR_MAG_POINT_MIP_LINEAR"
// CHECK: comparisonFunc = "NOT_EQUAL"
// CHECK: filter = "MINIMUM_MIN_MAG_LINEAR_MIP_POINT"
// CHECK: comparisonFunc = "GREATER_EQUAL"
// CHECK: filter = "MAXIMUM_MIN_MAG_MIP_LINEAR"
// CHECK: comparisonFunc = "ALWAYS"
// CHECK: filter = "ANISOTROPIC"
// CHECK: comparisonFunc = "NEVER"
