// RUN: slxc --emit=reflect %s | tr -d ' \n"' | FileCheck %s
// States merge by field: later beats earlier, a pass its shader, a shader its mixins.
mixin First { raster { fill = wire; cull = cw; scissor = true; } }
mixin Second { raster { cull = none; } pass { raster { lineaa = true; multisample = false; } } }
shader User {
  pass { raster { scissor = true; } }
  pass {}
  raster { scissor = false; multisample = false; multisample = true; }
  mixin First;
  mixin Second;
  code { [numthreads(1, 1, 1)] void csmain() {} }
}
// CHECK: raster:{fill:wire,cull:none,scissor:true,multisample:true,lineaa:true}
// CHECK: raster:{fill:wire,cull:none,scissor:false,multisample:true,lineaa:false}
