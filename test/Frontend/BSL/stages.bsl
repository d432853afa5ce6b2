// RUN: slxc --emit=ir --passes=expand-variations,resolve-mixins %s | FileCheck %s
// The stages are the entry functions that are defined after preprocessing.
shader Raster {
  featureset = HighEnd;
  code {
    void fsmain() {} void gsmain() {} void dsmain() {} void hsmain() {} void vsmain() {}
    void csmain();
  }
}
shader Switched {
  variations { COMPUTE = { 0, 1 }; }
  code {
    // void vsmain() {}
#if COMPUTE
    void csmain() {}
#else
    void fsmain() { int gsmain; }
#endif
  }
}
// CHECK: fx.program @Raster [glsl = 450, stages = [vertex = "vsmain", hull = "hsmain", domain = "dsmain", geometry = "gsmain", fragment = "fsmain"]
// CHECK: fx.program @"Switched.COMPUTE-0" [variation = "COMPUTE=0", glsl = 410, stages = [fragment = "fsmain"]
// CHECK: fx.program @"Switched.COMPUTE-1" [variation = "COMPUTE=1", glsl = 410, stages = [compute = "csmain"]
