// RUN: slxc --emit=reflect %s | tr -d ' \n"' | FileCheck %s
// What a shader does not write has its default.
shader Plain { code { [numthreads(1, 1, 1)] void csmain() {} } }
// CHECK:      name:Plain,options:{separable:false,sort:fronttoback,transparent:false,forward:false,priority:0},featureset:Default,tags:[],declarations:[]
// CHECK-SAME: raster:{fill:solid,cull:ccw,scissor:false,multisample:true,lineaa:false}
// CHECK-SAME: depth:{read:true,write:true,compare:lt,bias:0.0,scaledBias:0.0,clip:true}
// CHECK-SAME: stencil:{enabled:false,reference:0,readmask:255,writemask:255,front:{fail:keep,zfail:keep,pass:keep,compare:always},back:{fail:keep,zfail:keep,pass:keep,compare:always}}
// CHECK-SAME: blend:{dither:false,independent:false,targets:[
// CHECK-COUNT-8: {enabled:false,color:{source:one,dest:zero,op:add},alpha:{source:one,dest:zero,op:add},writemask:RGBA}
