// RUN: exits 1 slxc --emit=spirv -o %t %s 2>&1 | FileCheck %s
// An error in the HLSL keeps its line after directives, macros and removed text.
shader Lines { code {
#define SUM(a, b) \
  (a + b)
  [internal]
  SamplerState pick {
    AddressU = CLAMP;
  };
  /* A comment of
     two lines. */
  float4 fsmain() : SV_Target {
    float x = SUM(1,
                  2);
    return missing;
// CHECK: :[[@LINE-1]]:{{[0-9]+}}: error: {{.*}}missing
  }
} }
