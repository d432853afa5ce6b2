// RUN: exits 1 slxc %s 2>&1 | FileCheck %s
// An unknown block, setting or value comes with the valid ones.
shader Typos {
  rastr { cull = none; }
// CHECK: :[[@LINE-1]]:3: error: unknown block 'rastr' (valid: code, pass, {{.*}}); did you mean 'raster'?
  depth { wirte = false; }
// CHECK: :[[@LINE-1]]:11: error: 'depth' has no setting 'wirte' (valid: read, write, {{.*}}); did you mean 'write'?
  raster { cull = back; }
// CHECK: :[[@LINE-1]]:19: error: 'back' is not a value of 'cull' (valid: cw, ccw, none)
  stencil { front = { keep, keep, always }; }
// CHECK: :[[@LINE-1]]:21: error: 'front' takes 4 values: fail, zfail, pass, compare
  featureset = Highend;
// CHECK: :[[@LINE-1]]:16: error: 'Highend' is not a value of 'featureset'
}
options { sort = 1; }
// CHECK: :[[@LINE-1]]:18: error: '1' is not a value of 'sort' (valid: none, backtofront, fronttoback)
