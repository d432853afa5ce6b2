// RUN: slxc --emit=reflect %s | tr -d ' \n"' | FileCheck %s
// Every value of every render state reaches reflection.
shader Every {
  code { [numthreads(1, 1, 1)] void csmain() {} }
  pass { raster { fill = wire; cull = cw; scissor = true; multisample = false; lineaa = true; } }
  // CHECK: raster:{fill:wire,cull:cw,scissor:true,multisample:false,lineaa:true}
  pass { raster { fill = solid; cull = none; } }
  // CHECK: raster:{fill:solid,cull:none,
  pass { raster { cull = ccw; } depth { read = false; write = false; clip = false; } }
  // CHECK: cull:ccw,{{[^}]*}}},depth:{read:false,write:false,compare:lt,bias:0.0,scaledBias:0.0,clip:false}
  pass { depth { compare = never; } stencil { back = { keep, zero, replace, never }; } }
  // CHECK: compare:never,bias
  // CHECK: back:{fail:keep,zfail:zero,pass:replace,compare:never}
  pass { depth { compare = always; } stencil { back = { zero, replace, inc, always }; } }
  // CHECK: compare:always,bias
  // CHECK: back:{fail:zero,zfail:replace,pass:inc,compare:always}
  pass { depth { compare = lt; } stencil { back = { replace, inc, dec, lt }; } }
  // CHECK: compare:lt,bias
  // CHECK: back:{fail:replace,zfail:inc,pass:dec,compare:lt}
  pass { depth { compare = lte; } stencil { back = { inc, dec, incwrap, lte }; } }
  // CHECK: compare:lte,bias
  // CHECK: back:{fail:inc,zfail:dec,pass:incwrap,compare:lte}
  pass { depth { compare = eq; } stencil { back = { dec, incwrap, decwrap, eq }; } }
  // CHECK: compare:eq,bias
  // CHECK: back:{fail:dec,zfail:incwrap,pass:decwrap,compare:eq}
  pass { depth { compare = neq; } stencil { back = { incwrap, decwrap, inverse, neq }; } }
  // CHECK: compare:neq,bias
  // CHECK: back:{fail:incwrap,zfail:decwrap,pass:inverse,compare:neq}
  pass { depth { compare = gte; } stencil { back = { decwrap, inverse, keep, gte }; } }
  // CHECK: compare:gte,bias
  // CHECK: back:{fail:decwrap,zfail:inverse,pass:keep,compare:gte}
  pass { depth { compare = gt; } stencil { back = { inverse, keep, zero, gt }; } }
  // CHECK: compare:gt,bias
  // CHECK: back:{fail:inverse,zfail:keep,pass:zero,compare:gt}
  pass { blend { target { alpha = { one, zero, add }; } } }
  // CHECK: alpha:{source:one,dest:zero,op:add}
  pass { blend { target { alpha = { dstRGB, srcRGB, sub }; } } }
  // CHECK: alpha:{source:dstRGB,dest:srcRGB,op:sub}
  pass { blend { target { alpha = { dstIRGB, srcIRGB, rsub }; } } }
  // CHECK: alpha:{source:dstIRGB,dest:srcIRGB,op:rsub}
  pass { blend { target { alpha = { dstA, srcA, min }; } } }
  // CHECK: alpha:{source:dstA,dest:srcA,op:min}
  pass { blend { target { alpha = { dstIA, srcIA, max }; } } }
  // CHECK: alpha:{source:dstIA,dest:srcIA,op:max}
  pass { blend { target { writemask = empty; } } }
  // CHECK: writemask:}
  pass { blend { target { writemask = ABR; } } }
  // CHECK: writemask:RBA}
  pass { blend { target { writemask = G; } } }
  // CHECK: writemask:G}
  pass { blend { dither = true; } }
  // CHECK: dither:true
}
