// RUN: slxc --emit=reflect %s | tr -d ' \n"' | FileCheck %s
// Options merge, false means false, and a transparent shader sorts back to front.
options { separable = true; sort = none; forward = true; priority = -3; }
options { forward = false; transparent = true; };
shader Glass { code { [numthreads(1, 1, 1)] void csmain() {} } }
// CHECK: options:{separable:true,sort:backtofront,transparent:true,forward:false,priority:-3}
