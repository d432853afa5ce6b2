// RUN: slxc -O0 --emit=ir %s | FileCheck %s
// In 0.1 every plain alias of an input or a uniform is exported.
.alias normal v2
.alias matrix c4-c7
.alias one c8 as (1, 1., +1e0, .1e+1)
.alias scratch r0
.alias uv o1.xy as texcoord0
.alias st o1.zw as texcoord1
main:
  mov o1, v15
  end

// CHECK:      masks = (4, 2)
// CHECK-SAME: presets = (("c8", (4128768, 4128768, 4128768, 4128768)))
// CHECK-SAME: semantics = (("texcoord0", "o1.xy"), ("texcoord1", "o1.zw"))
// CHECK-SAME: uniforms = (("normal", "v2", 1), ("matrix", "c4", 4))]
