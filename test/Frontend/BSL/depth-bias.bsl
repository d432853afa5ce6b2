// RUN: slxc --emit=reflect %s | tr -d ' \n"' | FileCheck %s
// Bias and clipping may stand in either block, with any signed number.
shader Biased {
  code { [numthreads(1, 1, 1)] void csmain() {} }
  pass { depth { bias = -2; scaledBias = .5f; } }
  pass { raster { bias = +1e-2; scaledbias = -1.25; clip = false; } }
}
// CHECK: bias:-2.0,scaledBias:0.5,clip:true
// CHECK: bias:0.01,scaledBias:-1.25,clip:false
